import test from 'ava';
import { buildExperiment, runExperiment } from 'batonnet';

const MODEL = { engine: 'model', architecture: 'distributed', hardware: 'press-2001' };
const modelled = async (written) =>
  (await runExperiment(buildExperiment({ ...MODEL, ...written }))).points[0];
const analytic = (count, size, hitRatio) => ({
  backends: { count },
  workload: { analytic: { size, hitRatio } },
});
const near = (t, value, expected, share) =>
  t.true(Math.abs(value / expected - 1) <= share, `${value} is not ${expected}`);

test('the model gives the values of an independent calculation', async (t) => {
  const [small, large] = [analytic(32, '2.5KB', '75%'), analytic(96, '64KB', '65%')];
  const cases = [
    [small, { policy: 'local' }, 6519.5, 'disk'],
    [small, { mechanism: 'relay', communication: 'fast' }, 49_141.5, 'disk'],
    [small, { mechanism: 'relay', communication: 'slow' }, 41_978.4, 'cpu'],
    [large, { mechanism: 'relay', communication: 'fast' }, 14_557, 'cpu'],
    [large, { mechanism: 'relay', communication: 'slow' }, 8328.6, 'cpu'],
    [large, { mechanism: 'handoff', communication: 'fast' }, 16_567.9, 'cpu'],
    [large, { mechanism: 'handoff', communication: 'slow' }, 16_216.7, 'cpu'],
  ];
  for (const [cluster, server, throughput, bottleneck] of cases) {
    const point = await modelled({ ...cluster, ...server });
    near(t, point.throughput, throughput, 1e-5);
    t.is(point.bottleneck, bottleneck);
  }
});

test('and its largest gains', async (t) => {
  for (const [communication, overTraditional, overRelay] of [
    ['fast', 10.65, 1.157],
    ['slow', 6.88, 2.075],
  ]) {
    const gainsOn = async (count) =>
      (await modelled({ ...analytic(count, '8KB', '50%'), communication })).largestGains;
    near(t, (await gainsOn(32)).relayOverTraditional.factor, overTraditional, 0.001);
    near(t, (await gainsOn(96)).handoffOverRelay.factor, overRelay, 0.001);
  }
});

test("a workload's own popularity gives the hit ratio, and a slow link can be the bottleneck", async (t) => {
  const workload = { zipf: { files: 1000, alpha: 0, size: '1KB' } };
  const point = await modelled({
    policy: { replication: '50%' },
    backends: { count: 4, cache: '200KB', link: { rate: '8kbit' } },
    workload,
  });
  near(t, point.hitRatio, 0.5, 1e-9);
  near(t, point.forwardedRatio, 0.75 * 0.9, 1e-9);
  near(t, point.throughput, 4000 / (1024 + 66), 1e-9);
  t.is(point.bottleneck, 'link');
});

test('a dispatcher can be the bottleneck, and a PRESS that would not forward is named', async (t) => {
  const point = await modelled({
    ...analytic(32, '2.5KB', '75%'),
    architecture: 'dispatcher',
    policy: 'press',
  });
  near(t, point.throughput, 1000 / 0.3, 1e-9);
  t.like(point, { bottleneck: 'dispatcher', warnings: [] });
  t.regex((await modelled(analytic(8, '32KB', '99%'))).warnings.join(), /PRESS would forward nothing/);
});

test('an offered rate gives the latency of M/M/1 queues, and what is unknown is null', async (t) => {
  const workload = { analytic: { size: '11.5KB', hitRatio: '100%' }, rate: '500/s' };
  const { latencyMs, idle, throughput } = JSON.parse(
    JSON.stringify(await modelled({ policy: 'local', backends: { count: 1 }, workload })),
  );
  const cpuMs = 1 / 9 + 1.1;
  near(t, latencyMs.mean, cpuMs / (1 - cpuMs / 2), 1e-6);
  t.deepEqual([throughput, latencyMs.p99, idle], [500, null, null]);
});

test('what the model does not have is refused or named', (t) => {
  const written = { ...MODEL, ...analytic(4, '8KB', '50%') };
  t.throws(() => buildExperiment({ ...written, policy: 'wrr' }), { message: /only press and local/ });
  t.throws(() => buildExperiment({ ...written, engine: 'simulate' }), { message: /no requests to replay/ });
  t.regex(buildExperiment({ ...written, policy: { t: 5 } }).warnings.join(), /policy.t: this has no effect/);
});
