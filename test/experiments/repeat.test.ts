import test from 'ava';
import { combineRuns } from '../../experiments/repeat.ts';
import { HOST_METRICS } from '../../reports/metrics/host-metrics.ts';
import { objectOf, valueIn } from '../../reports/metrics/metric.ts';
import { POINT_METRICS } from '../../reports/metrics/point-metrics.ts';

/** A run in which every metric has this value. */
function runWith(value, fields = {}) {
  return {
    ...objectOf(POINT_METRICS, () => value),
    errorCauses: { reset: value },
    hosts: [{ name: 'backend1', ...objectOf(HOST_METRICS, () => value) }],
    fidelity: { ok: true, reasons: [] },
    ...fields,
  };
}

test("every metric of a point and of a host combines as it declares, and none is the first seed's", (t) => {
  const point = combineRuns([runWith(2), runWith(6)], 1);
  const expected = { mean: 4, sum: 8, max: 6 };
  for (const [result, metrics] of [
    [point, POINT_METRICS],
    [point.hosts[0], HOST_METRICS],
  ]) {
    for (const [name, { seeds }] of Object.entries(metrics))
      t.is(valueIn(result, name), typeof seeds === 'string' ? expected[seeds] : 1, name);
  }
  t.like(point, { throughput: 4, requests: 8, slowdown: 6, errorCauses: { reset: 8 } });
  t.like(point.hosts[0], { name: 'backend1', cpuSeconds: 8, cpuUtilization: 4 });
});

test("every mean has an interval, and each seed's own value", (t) => {
  const { interval95, runs } = combineRuns([runWith(2), runWith(6)], 1);
  for (const [name, { seeds }] of Object.entries(POINT_METRICS)) {
    t.is(valueIn(interval95, name) === undefined, seeds === 'sum' || seeds === 'max', name);
    if (seeds === 'mean')
      t.deepEqual([valueIn(interval95, name), valueIn(runs[1], name)], [2 * 12.706, 6], name);
  }
});

test("the simulated warm-up's length is the mean of the seeds'", (t) => {
  const runs = [100, 301].map((simulatedWarmup) => runWith(1, { simulatedWarmup }));
  t.is(combineRuns(runs, 1).simulatedWarmup, 201);
});

test("the verdict is of all seeds, even if this machine was idle in the first's run", (t) => {
  const verdicts = [
    { ok: true, reasons: [], hostCpu: 0 },
    { ok: false, reasons: ['Too busy.'], hostCpu: 0.5 },
  ];
  const runs = verdicts.map((fidelity) => runWith(1, { fidelity }));
  t.deepEqual(combineRuns(runs, 7).fidelity, { ok: false, reasons: ['Seed 8: Too busy.'], hostCpu: 0.25 });
});
