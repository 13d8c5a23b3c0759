const server = (backend, rate, duration, more = {}) => ({
  ...{ architecture: 'distributed', policy: 'local', slowdown: 1, capture: 'monitor' },
  clients: { count: 1, link: { delay: '100ms' } },
  backends: { count: 1, processes: { start: 40, minSpare: 20, maxSpare: 60, max: 60 }, ...backend },
  workload: { zipf: { files: 1, size: '1KB' }, rate, duration },
  monitor: { alert: 'echo $BATONNET_STATE $BATONNET_CAUSE >> alerts' },
  ...more,
});
const outage = (kind) => ({
  faults: [
    { at: '2s', [kind]: 'backend1' },
    { at: '5s', restart: 'backend1' },
  ],
});

/** A prefork Apache behind a long link, by the state that it gets into. */
export const SICK_SERVERS = {
  running: server({}, '60/s', '6s'),
  sockets: server({ sockets: 100 }, '60/s', '7s'),
  processes: server({ processes: { max: 8, start: 8 } }, '60/s', '6s'),
  capacity: server({ cpuSpeed: 0.015 }, '60/s', '6s'),
  restart: server({}, '60/s', '9s', outage('stop')),
  crash: server({}, '60/s', '9s', outage('crash')),
};
