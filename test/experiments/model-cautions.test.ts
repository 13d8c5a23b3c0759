import test from 'ava';
import { modelCautions } from '../../experiments/cautions/model-cautions.ts';
import { simulated, topologyOf } from '../support/simulate.ts';

const cautionsOn = async (written) => modelCautions(await simulated(written), topologyOf(written)).join();

const RELAYED = {
  mechanism: 'relay',
  clients: { connections: 16 },
  backends: { count: 1 },
  workload: { zipf: { files: 1, size: '64KB' }, warmup: 200, requests: 1000 },
};

test('a closed loop that moves in step is warned of', async (t) => {
  // The front-end could relay 96 a second, and on real packets it does.
  t.true((await simulated(RELAYED)).throughput < 70);
  t.regex(await cautionsOn(RELAYED), /move in step.* 71% busy/);
});

test('one that is idle for another reason, or is not idle, is not', async (t) => {
  for (const change of [
    { mechanism: 'handoff' },
    { clients: { connections: 1 } },
    { clients: { connections: 16, link: { delay: '100ms' } } },
    { admission: 1 },
    { workload: { ...RELAYED.workload, rate: '60/s' } },
  ])
    t.is(await cautionsOn({ ...RELAYED, ...change }), '', JSON.stringify(change));
});

test('the simulator says where real TCP may time out', async (t) => {
  const over = (link, connections = 4) =>
    cautionsOn({
      clients: { count: 1, connections, link },
      workload: { zipf: { files: 1, size: '1KB' }, warmup: 10, requests: 100 },
    });
  t.regex(await over({ rate: '120kbit' }), /On so slow a link, real TCP may time out/);
  t.regex(await over({ rate: '50Mbit', queue: 20 }), /Behind so short a queue/);
  t.is(await over({ rate: '120kbit' }, 1), '');
  t.is(await over({ rate: '50Mbit', delay: '200ms' }), '');
});
