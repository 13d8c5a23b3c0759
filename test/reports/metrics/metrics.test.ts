import test from 'ava';
import { buildExperiment, runExperiment } from 'batonnet';
import { readFileSync } from 'node:fs';
import { figuresOf } from '../../../reports/figures/figures.ts';
import { fieldOf, objectOf, valueIn } from '../../../reports/metrics/metric.ts';
import { ALWAYS_STORED, inOrder } from '../../../reports/metrics/order.ts';
import { PLOTS, USUAL_PLOTS } from '../../../reports/metrics/plots.ts';
import { POINT_METRICS } from '../../../reports/metrics/point-metrics.ts';
import { reportPage } from '../../../reports/pages/page.ts';
import { checkResults } from '../../../reports/read.ts';
import { resultsCsv } from '../../../reports/tables/csv.ts';
import { pointsTable, sharingTable } from '../../../reports/tables/summary.ts';

const results = await runExperiment(
  buildExperiment({
    engine: 'simulate',
    architecture: 'distributed',
    repeat: 2,
    workload: { zipf: {}, requests: 500 },
  }),
);
const stored = () => JSON.parse(JSON.stringify(results));

test('fields, columns and figures keep the order in which they were released', (t) => {
  // Newer names may stand between these.
  const keeps = (names, released) =>
    t.is(names.filter((name) => released.split(',').includes(name)).join(), released);
  const [point] = results.points;
  keeps(Object.keys(point), 'unfinished,errorCauses,throughput,obliviousRatio,loadBroadcastRatio,hosts');
  keeps(Object.keys(point.interval95), 'throughput,localHitRatio,cacheBroadcastRatio,obliviousRatio');
  keeps(resultsCsv(results).split('\n')[0].split(','), 'idle,cpuMsPerRequest,latencyMs.mean,warnings');
  keeps(pointsTable(results).headings, 'req/s,hits,idle,forwarded,busiest,mean ms,p99 ms,requests,errors');
  keeps(sharingTable(results).headings, 'local hits,total hits,forwarded,load broadcasts,cache broadcasts');
  keeps(USUAL_PLOTS, 'throughput,hit-ratio,latency,idle,forwarded,peer-traffic,handoff-gain,cpu');
});

test('an item that an order does not name follows the one before it', (t) => {
  const items = { first: 0, a: 0, afterA: 0, b: 0 };
  t.deepEqual(Object.keys(inOrder(['b', 'a'], items)), ['first', 'b', 'a', 'afterA']);
});

test('no two metrics share a plot, or a heading in one table', (t) => {
  const names = Object.values(POINT_METRICS).flatMap(({ plots = {}, columns = {} }) => [
    ...Object.keys(plots),
    ...Object.entries(columns).map(String),
  ]);
  t.deepEqual(names, [...new Set(names)]);
});

test('stored results that lack the newer metrics open, and are drawn without them', (t) => {
  const old = stored();
  const [point] = old.points;
  const oldest = objectOf(POINT_METRICS, (name) =>
    ALWAYS_STORED.includes(name) ? valueIn(point, name) : undefined,
  );
  for (const name of Object.keys(POINT_METRICS)) delete point[name];
  Object.assign(point, oldest, { latencyDistribution: undefined });
  old.figures = Object.keys(PLOTS).map((y) => ({ name: y, y }));
  const read = checkResults(old, 'old.json');
  t.deepEqual(
    figuresOf(read).map(({ name }) => name),
    ['throughput', 'hit-ratio', 'miss-ratio', 'latency', 'p50', 'p99', 'idle', 'forwarded'],
  );
  t.notRegex(reportPage(read, [], []) + resultsCsv(read), /undefined|NaN/);
});

test('a stored metric that is no number, or a part that is not known, is named', (t) => {
  const damages = [
    [(point) => (point.latencyMs.p99 = 'slow'), /damaged at points.0.latencyMs.p99: it is not a number/],
    [(point) => (point.topology.backends[0].server = 'x'), /damaged at points.0.topology.backends.0.server/],
  ];
  for (const [damage, message] of damages) {
    const damaged = stored();
    damage(damaged.points[0]);
    t.throws(() => checkResults(damaged, 'a.json'), { message });
  }
});

test('the manual names every field that holds a metric, and every plot', (t) => {
  const manual = readFileSync('docs/results.md', 'utf8');
  for (const name of [...Object.keys(POINT_METRICS).map(fieldOf), ...Object.keys(PLOTS)])
    t.regex(manual, new RegExp(`\`${name}[\`.]`));
});
