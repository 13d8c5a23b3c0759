import test from 'ava';
import { buildExperiment, runExperiment } from 'batonnet';
import { Findings, ifRun } from '../../experiments/papers/claims/findings.ts';
import { combineRuns } from '../../experiments/repeat.ts';
import { legendOf } from '../../reports/figures/drawing/annotations.ts';
import { chartOf } from '../../reports/figures/drawing/chart.ts';
import { figuresOf, undrawnFigures } from '../../reports/figures/figures.ts';
import { loadRenderer } from '../../reports/figures/render.ts';
import { doubtsOf } from '../../reports/metrics/doubts.ts';
import { reportPage } from '../../reports/pages/page.ts';
import { comparedWith } from '../../reports/results.ts';
import { resultsCsv } from '../../reports/tables/csv.ts';
import {
  comparisonTable,
  hostsTable,
  latencyTable,
  mainTables,
  pointsTable,
} from '../../reports/tables/summary.ts';
import { figureTable, joinedFiles } from '../../reports/tables/table-files.ts';
import { terminalTable } from '../../reports/tables/terminal.ts';

const run = (topology) => runExperiment(buildExperiment({ engine: 'simulate', ...topology }));
const oneFile = { zipf: { files: 1, size: '1KB' } };

/** Well under capacity, and so far over it that nothing is answered. */
const overload = await run({
  policy: 'wrr',
  backends: { count: 1 },
  hardware: { base: 'ideal', teardown: '1ms' },
  slo: { p99: '200ms', errors: '1%' },
  workload: { ...oneFile, warmup: 1000, duration: '0.5s', timeout: '50ms' },
  sweep: { 'workload.rate': ['500/s', '3000/s'] },
});
const stale = { workload: { ...oneFile, rate: '4000/s', warmup: 100, requests: 400 } };
const herding = await run({
  ...stale,
  repeat: 2,
  sweep: { 'policy.name': ['wrr', 'p2c', 'random'], 'policy.staleness': ['0ms', '1ms', '10ms'] },
});

const asking = (results, spec) => ({ ...results, figures: [{ name: 'f', ...spec }] });
const drawn = (results, spec) => figuresOf(asking(results, spec));
const column = ({ headings, rows }, heading) => rows.map((row) => row[headings.indexOf(heading)]);
const labels = (items) => items.map(({ label }) => label);
const withPoint = (fields) => ({ ...overload, points: [{ ...overload.points[0], ...fields }] });

test('a lower bound is one in every table', (t) => {
  t.is(overload.points[1].requests, 0);
  for (const table of mainTables(overload)) {
    t.regex(column(table, 'p99 ms').join('|'), /^[\d.]+†\|≥ 50\.0$/);
    t.regex(table.notes[0], /^≥ A lower bound/);
  }
  const { md, tex } = joinedFiles(mainTables(overload));
  t.regex(md, /\| ≥ 50\.0 \|[^]*\n≥ A lower bound[^]*p99\.9 ms/);
  t.regex(tex, /\$\\geq\$ 50\.0[^]*\$\\geq\$ A lower bound/);
  t.notRegex(tex, /[^\n -~]/);
  t.regex(reportPage(overload, [], []), /≥ 50\.0<[^]*≥ A lower bound[^]*p99\.9 ms/);
  t.is(figureTable(drawn(overload, { y: 'p99' })[0]).rows[1][1], '≥ 50');

  const [headings, ...rows] = resultsCsv(overload).trim().split('\n');
  t.regex(headings, /,lowerBounds,flagged,rough$/);
  t.regex(rows[0], /,,,latencyMs.p99 latencyMs.p999$/);
  t.regex(
    rows[1],
    /,latencyMs.mean latencyMs.p50 latencyMs.p90 latencyMs.p99 latencyMs.p999 latencyMs.max,,/,
  );
});

test("the simulator's lower bound is marked apart from the emulated value", (t) => {
  const point = comparedWith(overload.points[0], overload.points[1]);
  t.regex(column(comparisonTable(point), 'p50 ms').join('|'), /^[\d.]+\|≥ 50\.0$/);
  const [mark] = drawn(withPoint(point), { y: 'p50' })[0].series[0].marks;
  t.like(mark, { isLowerBound: false, isSimulatedLowerBound: true });
});

test('a point with no answer is drawn as a lower bound, and one with nothing timed as a gap', (t) => {
  const [figure] = drawn(overload, { y: 'p99' });
  t.like(figure.series[0].marks, [{ isLowerBound: false }, { x: 3000, isLowerBound: true }]);
  t.regex(legendOf(figure).join(), /↑ lower bound/);

  const [good, bad] = overload.points;
  const withBad = (fields) => ({ ...overload, points: [good, { ...bad, latencyMs: { p99: 0 }, ...fields }] });
  t.like(drawn(withBad({}), { y: 'p99' })[0].series[0].marks[1], { y: 0, isLowerBound: true });
  for (const y of ['p99', 'cdf']) {
    const [{ note }] = drawn(withBad({ lowerBounds: undefined, latencyDistribution: undefined }), { y });
    t.regex(note, /no request was timed in 1 point/);
  }
});

test("a paper's claim takes no lower bound, and knows of a flagged latency", (t) => {
  const latencyIn = (results, params) => {
    const found = new Findings({ parts: { a: results } });
    return [ifRun(() => found.latency('a', params, 'p50')), found.hasFlaggedLatency];
  };
  const { p50 } = overload.points[0].latencyMs;
  t.deepEqual(latencyIn(withPoint({}), {}), [p50, false]);
  t.deepEqual(latencyIn(withPoint({ lowerBounds: ['latencyMs.p50'] }), {}), [undefined, false]);
  t.deepEqual(latencyIn(withPoint({ fidelity: { ok: true, measures: { 'latencyMs.p50': false } } }), {}), [
    p50,
    true,
  ]);
});

test('a flagged measure is starred alone, and the verdict names it', (t) => {
  const judged = (ok, throughput, p50, p99) => {
    const measures = { throughput, 'latencyMs.p50': p50, 'latencyMs.p99': p99 };
    return withPoint({ engine: 'emulate', fidelity: { ok, reasons: [], measures } });
  };
  const median = judged(true, true, false, true);
  const { headings, rows } = latencyTable(median);
  t.deepEqual(
    headings.filter((_, at) => rows[0][at].includes('*')),
    ['p50 ms'],
  );
  t.notRegex(pointsTable(median).rows.join(), /\*/);
  t.regex(resultsCsv(median), /,,latencyMs.p50,/);
  const isStarred = (y) => /\* flagged/.test(legendOf(drawn(median, { y })[0]).join());
  t.deepEqual(['throughput', 'p50', 'p99', 'cdf'].filter(isStarred), ['p50', 'cdf']);
  t.deepEqual(
    [
      judged(true, true, true, true),
      median,
      judged(false, true, false, false),
      judged(false, false, false, false),
    ].flatMap((results) => column(pointsTable(results), 'fidelity')),
    ['ok', 'ok except p50', 'FLAGGED: latency', 'FLAGGED'],
  );
});

test("a percentile is rough with under ten of one seed's requests beyond it", (t) => {
  const isRough = (name, answered, runs) =>
    doubtsOf({ latencyDistribution: { answered, failed: 0, unfinished: 0 }, runs }, `latencyMs.${name}`)
      .isRough;
  t.deepEqual(
    [isRough('p99', 999), isRough('p99', 1000), isRough('p99', 1000, [{}, {}])],
    [true, false, true],
  );
  t.deepEqual([isRough('p999', 9999), isRough('p999', 10_000), isRough('max', 5)], [true, false, false]);
});

test('with repeat, every table has intervals', (t) => {
  const hasIntervals = (table, ...headings) => {
    for (const heading of headings) t.regex(column(table, heading).at(-1), / ±\d/, heading);
  };
  hasIntervals(pointsTable(herding), 'req/s', 'hits', 'idle', 'mean ms', 'p99 ms');
  hasIntervals(latencyTable(herding), 'p50 ms', 'p90 ms', 'p99.9 ms', 'max ms');
  hasIntervals(hostsTable(herding.points[0]), 'modelled CPU', 'hits');
  const [one] = overload.points;
  const seeds = [100, 102].map((throughput) => comparedWith(one, { ...one, throughput }));
  t.is(column(comparisonTable(combineRuns(seeds, 1)), 'req/s')[1], '101 ±12.7');
});

test('values line up in the terminal, whatever follows them', (t) => {
  const text = terminalTable({
    headings: ['a'],
    rows: [['1.5† ±10.5'], ['≥ 22.5 ±1'], ['3.5']],
    wordColumns: 0,
  });
  const places = text
    .split('\n')
    .filter((line) => line.includes('.'))
    .map((line) => line.indexOf('.'));
  t.deepEqual(places, [4, 4, 4]);
});

test('an open loop adds p99 and the tail to the usual figures, and the table of latency', async (t) => {
  const closed = await run({ workload: { ...oneFile, requests: 200 } });
  const names = (results) =>
    figuresOf(results)
      .map(({ name }) => name)
      .join();
  t.is(names(closed), 'throughput,hit-ratio,latency,idle');
  t.is(names(herding), 'throughput,hit-ratio,latency,p99,tail-1,tail-2,tail-3,idle');
  t.deepEqual([mainTables(closed).length, mainTables(herding).length], [1, 2]);
  t.regex(reportPage(closed, [], []), /p99\.9 ms/);
});

test('failed and unfinished requests keep a CDF under 100%, and a tail over 0', (t) => {
  const latencyDistribution = { answered: 7, failed: 2, unfinished: 1, ms: [3, 30], counts: [5, 2] };
  const curveOf = (y) => drawn(withPoint({ latencyDistribution }), { y })[0];
  const marksOf = (y) =>
    curveOf(y)
      .series[0].marks.map(({ x, y }) => `${x}:${y}`)
      .join(' ');
  t.is(marksOf('cdf'), '2:0 3:0 3:50 30:50 30:70 500:70');
  t.is(marksOf('tail'), '2:100 3:100 3:50 30:50 30:30 500:30');
  t.like(curveOf('tail'), { xScale: 'log', yScale: 'log' });
  t.regex(curveOf('cdf').note, /30% unanswered/);
  t.regex(drawn(overload, { y: 'cdf' })[0].series[1].label, /3000\/s: 100% unanswered/);
});

test('the SLO is drawn where it bounds what is drawn, and the axes reach it', (t) => {
  const light = withPoint({});
  const objectivesOf = (y) => drawn(light, { y })[0].objectives;
  t.deepEqual([objectivesOf('p99'), objectivesOf('p50')], [[{ label: 'SLO 200 ms', y: 200 }], []]);
  t.like(objectivesOf('cdf'), [
    { x: 200, y: 99 },
    { label: 'SLO errors 1%', y: 99 },
  ]);
  const axesOf = (spec) => chartOf(drawn(light, spec)[0]).options.scales;
  for (const scale of ['linear', 'log']) {
    t.true(axesOf({ y: 'tail', xScale: scale }).x.max >= 200);
    const { max, suggestedMax } = axesOf({ y: 'p99', yScale: scale }).y;
    t.true((max ?? suggestedMax) >= 200);
  }
});

test('a log axis gives 0 a place, and says so', (t) => {
  for (const [axis, figure] of [
    ['x', drawn(herding, { y: 'p99', xScale: 'log' })[0]],
    ['y', drawn(overload, { y: 'throughput', yScale: 'log' })[0]],
  ]) {
    const { data, options } = chartOf(figure);
    const { type, min, ticks } = options.scales[axis];
    t.deepEqual([type, min > 0, ticks.callback(min)], ['logarithmic', true, '0']);
    t.is(data.datasets[0].data.filter((mark) => mark[axis] === min).length, 1);
    t.regex(legendOf(figure).join(), /0 is off the log scale/);
  }
  t.regex(undrawnFigures(asking(herding, { y: 'p99', x: 'policy.name', xScale: 'log' }))[0], /no log x axis/);
});

test('a baseline is one level line, and one curve in each figure of a distribution', (t) => {
  const baseline = { 'policy.name': 'random' };
  const [figure] = drawn(herding, { y: 'p99', baseline });
  const { latencyMs, interval95 } = herding.points.at(-1);
  t.deepEqual(labels(figure.series), ['wrr', 'p2c']);
  t.like(figure.baselines, [
    { label: 'random', y: latencyMs.p99, interval: interval95.latencyMs.p99 },
    undefined,
  ]);
  t.true(figureTable(figure).headings.includes('random'));
  const [lone] = drawn(herding, { y: 'p99', baseline, where: { 'policy.name': 'p2c' } });
  t.deepEqual([labels(lone.series), labels(lone.baselines)], [['p2c'], ['random']]);
  const tails = drawn(herding, { y: 'tail', baseline, series: ['policy.staleness'] });
  t.deepEqual(
    tails.map(({ series }) => labels(series).slice(3)),
    [['random'], ['random']],
  );
});

test('a baseline that changes along x is not averaged, and one value of x chooses it', (t) => {
  const spec = { y: 'p99', baseline: { 'policy.name': 'wrr' } };
  t.deepEqual(drawn(herding, spec)[0].baselines, []);
  t.true(labels(drawn(herding, spec)[0].series).includes('wrr'));
  t.regex(undrawnFigures(asking(herding, spec))[0], /changes with policy.staleness/);
  const [fresh] = drawn(herding, { ...spec, baseline: { ...spec.baseline, 'policy.staleness': '0ms' } });
  t.like(fresh.baselines, [{ label: 'wrr, policy.staleness 0ms', y: herding.points[0].latencyMs.p99 }]);
  t.is(fresh.series[0].marks.length, 3);
  t.regex(
    undrawnFigures(asking(herding, { y: 'p99', baseline: { 'policy.name': 'rr' } }))[0],
    /no point has policy.name=rr/,
  );
});

test('x may be a key inside swept values, and a value that lacks it is a baseline', async (t) => {
  const policy = ['random', ...['1ms', '5ms'].map((staleness) => ({ name: 'p2c', staleness }))];
  const results = await run({ ...stale, sweep: { policy }, figures: [{ y: 'p99', x: 'policy.staleness' }] });
  const [{ series, baselines }] = figuresOf(results);
  t.like(series, [{ label: 'p2c', marks: [{ x: 1 }, { x: 5 }] }, undefined]);
  t.deepEqual([labels(baselines), undrawnFigures(results)], [['random'], []]);
  t.regex(undrawnFigures(asking(results, { y: 'p99', x: 'policy.stale' }))[0], /no swept value has that key/);
});

test('a figure that cannot be is refused before the run', (t) => {
  for (const [figure, message] of [
    [{ y: 'cdf', x: 'policy' }, /figures.0.x: a cdf has latency along its x axis/],
    [{ baseline: { polcy: 'rr' } }, /figures.0.baseline: polcy is not swept/],
    [{ baseline: {} }, /it chooses no points/],
    [{ yScale: 'ln' }, /figures.0.yScale/],
  ])
    t.throws(() => buildExperiment({ ...stale, sweep: { policy: ['rr', 'wrr'] }, figures: [figure] }), {
      message,
    });
});

test('arrows, objectives and baselines are drawn, as vectors', async (t) => {
  const render = await loadRenderer();
  const [figure] = drawn(overload, { y: 'p99', yScale: 'log' });
  const pathsIn = (one) =>
    render(one)
      .svg.toString()
      .match(/<path [^>]*stroke-width/g).length;
  const marks = figure.series[0].marks.map((mark) => ({ ...mark, isLowerBound: false }));
  t.is(pathsIn(figure) - pathsIn({ ...figure, series: [{ label: '', marks }] }), 3);
  t.is(pathsIn({ ...figure, baselines: [{ label: 'b', y: 10 }] }) - pathsIn(figure), 1);
  t.false(render(drawn(overload, { y: 'tail' })[0]).svg.includes('<image'));
});
