import test from 'ava';
import { runTopology } from '../support/cli.ts';

/** It takes 2 ms of real time, so that the front-end serves under 500 requests a second on any machine. */
const SLOW_POLICY = `
  export default () => ({
    pick() {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
      return 0;
    },
  });`;
const SLOW = { hardware: 'native', policy: { module: './slow.ts' }, backends: { count: 1 } };
const FILES = { zipf: { files: 1, size: '1KB' }, warmup: 0 };

async function pointOf(topology) {
  return (await runTopology(topology, { 'slow.ts': SLOW_POLICY })).points[0];
}

const FRONT_ENDS = {
  handoff: {},
  'the kernel forwarder': { frontend: { forwarder: 'kernel' } },
  relay: { mechanism: 'relay' },
};

for (const [name, changes] of Object.entries(FRONT_ENDS)) {
  test(`with ${name}, a front-end that cannot keep up refuses new connections, and answers all others`, async (t) => {
    const workload = { ...FILES, rate: '1500/s', requests: 5000 };
    const { requests, errors, errorCauses, fidelity } = await pointOf({ ...SLOW, ...changes, workload });
    t.deepEqual(Object.keys(errorCauses), ['ECONNREFUSED']);
    t.is(requests + errors, 5000);
    t.true(requests > 1000);
    t.regex(fidelity.reasons.join(), /could not keep up, so frontend refused new connections/);
  });
}

test('a closed loop is never refused, however many of its connections wait', async (t) => {
  const point = await pointOf({
    ...SLOW,
    clients: { connections: 1600 },
    workload: { ...FILES, requests: 2400 },
  });
  t.like(point, { requests: 2400, errors: 0 });
});

test("a modelled front-end's full queue still answers 503, as the simulator's does", async (t) => {
  const { errorCauses } = await pointOf({
    admission: 1,
    slowdown: 1,
    frontend: { queue: 5 },
    backends: { count: 1, cpuSpeed: 0.05 },
    workload: { ...FILES, rate: '300/s', requests: 400 },
  });
  t.deepEqual(Object.keys(errorCauses), ['status 503']);
});
