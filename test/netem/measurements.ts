import { fileURLToPath } from 'node:url';

const PROBES = fileURLToPath(new URL('probes.sh', import.meta.url));

/** Each is a link for client1, and a call to probes.sh. Both shapers get the same. */
export const MEASUREMENTS = {
  delay: { link: { delay: '10ms' }, slowdown: 3, probe: 'round_trips 10' },
  jitter: {
    link: { delay: '20ms', jitter: '15ms', rate: '100Mbit' },
    probe: 'round_trips 60; ping_train 200',
  },
  loss: { link: { loss: '30%' }, probe: 'each_way burst 1000' },
  rate: { link: { rate: '4Mbit', delay: '1ms' }, slowdown: 2, probe: 'each_way burst 200' },
  lossAndRate: { link: { rate: '1Mbit', loss: '50%' }, probe: 'burst up 300' },
  queue: { link: { rate: '200kbit', delay: '100ms', queue: 10 }, probe: 'each_way burst 100' },
  // The queue holds the whole burst, so no late timer can overflow it.
  inFlight: { link: { rate: '1Gbit', delay: '2s', queue: 5000 }, probe: 'both_ways_at_once burst 2000' },
  reshaped: { link: { rate: '1Mbit' }, reshapedTo: { delay: '30ms' }, probe: 'sleep 1; round_trips 10' },
  tcp: { link: { rate: '100Mbit', delay: '40ms' }, probe: 'each_way transfer 12M' },
};

/** Relay, because User-Mode Linux lacks the nftables family that handoff needs. */
export const topologyFor = ({ link, reshapedTo, slowdown = 1 }) => ({
  mechanism: 'relay',
  slowdown,
  clients: { count: 1, link },
  backends: { count: 1 },
  ...(reshapedTo && { faults: [{ at: 0, reshape: 'client1', link: reshapedTo }] }),
});

export const commandFor = ({ probe }) => ['bash', PROBES, probe];

/** What probes.sh printed: the values of each name, in order. */
export function readingsIn(output) {
  const readings = {};
  for (const [, name, value] of output.matchAll(/^([\w.]+) ([\d.]+)$/gm))
    (readings[name] ??= []).push(Number(value));
  return readings;
}
