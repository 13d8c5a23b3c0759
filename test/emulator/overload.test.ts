import test from 'ava';
import { batonnet, folderWith, runTopology } from '../support/cli.ts';
import { assertRefusesSome, withSlowFrontEnd } from '../support/overload.ts';

const run = (files) => batonnet(['run', 'a.yaml', '--json'], { cwd: folderWith(files) });

const FRONT_ENDS = {
  handoff: {},
  'the kernel forwarder': { frontend: { forwarder: 'kernel' } },
  relay: { mechanism: 'relay' },
};

for (const [name, changes] of Object.entries(FRONT_ENDS)) {
  test(`with ${name}, a front-end that cannot keep up refuses new connections, and answers all others`, async (t) => {
    assertRefusesSome(t, await run(withSlowFrontEnd(2, { rate: '1500/s', requests: 5000 }, changes)), 5000);
  });
}

test('a closed loop is never refused, however many of its connections wait', async (t) => {
  const { stdout } = await run(withSlowFrontEnd(2, { requests: 2400 }, { clients: { connections: 1600 } }));
  t.like(JSON.parse(stdout).points[0], { requests: 2400, errors: 0 });
});

test("a modelled front-end's full queue still answers 503, as the simulator's does", async (t) => {
  const { points } = await runTopology({
    admission: 1,
    slowdown: 1,
    frontend: { queue: 5 },
    backends: { count: 1, cpuSpeed: 0.05 },
    workload: { zipf: { files: 1, size: '1KB' }, warmup: 0, rate: '300/s', requests: 400 },
  });
  t.deepEqual(Object.keys(points[0].errorCauses), ['status 503']);
});
