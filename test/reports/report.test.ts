import test from 'ava';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Histogram } from '../../common/histogram.ts';
import { resultsCsv } from '../../reports/tables/csv.ts';
import { figuresOf } from '../../reports/figures/figures.ts';
import { writeReport } from '../../reports/folder/folder.ts';
import { monitorFigures } from '../../reports/pages/monitoring.ts';
import { reportPage } from '../../reports/pages/page.ts';
import { loadRenderer } from '../../reports/figures/render.ts';
import { pointsTable } from '../../reports/tables/summary.ts';
import { tableFiles } from '../../reports/tables/table-files.ts';
import { loadExperiment } from '../../topologies/loader/load.ts';
import { DEMO, folderWith } from '../support/cli.ts';

function resultsOf(name, ...settings) {
  const points = loadExperiment(DEMO, settings).points.map(({ params, topology }, index) => ({
    ...{
      index,
      params,
      topology,
      engine: 'emulate',
      slowdown: 1,
      requests: 10,
      errors: 0,
      throughput: 100 * (index + 1),
      hitRatio: 0.5,
      idle: 0,
    },
    latencyMs: { mean: 1, p50: 1, p99: 2 },
    fidelity: { ok: index > 0, reasons: index > 0 ? [] : ['Too busy.'] },
    ...{ warnings: [], hosts: [], workload: { description: 'Made up.' } },
  }));
  const environment = { versions: {}, memoryBytes: 0, shaper: 'none', topology: points[0].topology };
  return { name, plannedPoints: points.length, sweep: {}, warnings: [], environment, points };
}

test('a swept amount goes along the x axis, and flagged points are marked', (t) => {
  const [figure] = figuresOf(resultsOf('a', 'sweep={backends.count: [4, 1], policy: [wrr, lb]}'));
  t.like(figure, { name: 'throughput', kind: 'lines', xLabel: 'Back-ends' });
  t.deepEqual(
    figure.series.map(({ label, marks }) => [
      label,
      marks.map(({ x, y, flagged }) => `${x}:${y}${flagged ? '*' : ''}`),
    ]),
    [
      ['wrr', ['1:300', '4:100*']],
      ['lb', ['1:400', '4:200']],
    ],
  );
});

test('an interval or a simulated value that is not known is not drawn as 0', (t) => {
  const results = resultsOf('a', 'sweep={}');
  const figures = ['failure-hit-ratio', 'miss-ratio', 'idle'].map((y) => ({ name: y, y }));
  const drawnOf = (value) => {
    const rates = { failureHitRatio: value, hitRatio: value, idle: value };
    const points = [{ ...results.points[0], failureHitRatio: 0.5, interval95: rates, simulated: rates }];
    return figuresOf({ ...results, figures, points })
      .map(({ series }) => series[0].marks[0])
      .flatMap(({ interval, simulatedY }) => [interval, simulatedY]);
  };
  for (const unknown of [NaN, null]) t.deepEqual(drawnOf(unknown), Array(6).fill(undefined));
  t.deepEqual(drawnOf(0), [0, 0, 0, 100, 0, 0]);
});

test('figures come as PNG, SVG and PDF', async (t) => {
  const { png, svg, pdf } = (await loadRenderer())(figuresOf(resultsOf('a'))[0]);
  t.deepEqual([png.toString('latin1', 1, 4), pdf.toString('latin1', 0, 4)], ['PNG', '%PDF']);
  t.true(
    svg.includes('<path') && !svg.includes('<image') && !pdf.includes('/Image'),
    'vectors, not a bitmap',
  );
});

test('the page stands alone, keeps text as text, and says what was real', (t) => {
  const page = reportPage(
    resultsOf('<script>alert(1)</script>'),
    [{ title: 'T', svg: Buffer.from('<svg/>') }],
    [],
  );
  t.notRegex(page, /<script|<link|https?:/);
  for (const text of [
    '&lt;script&gt;',
    'Flagged. Too busy.',
    '<th>Real</th>',
    '<th>Modelled</th>',
    '>backend4<',
  ])
    t.true(page.includes(text), text);
});

test('the CSV has a row for each point, and no formula', (t) => {
  const lines = resultsCsv(resultsOf('a', 'sweep={name: ["=1+1", b], slowdown: [2]}')).trim().split('\n');
  t.is(lines.length, 3);
  t.regex(lines[0], /^name,params.slowdown,engine,slowdown,requests,/);
  t.regex(lines[1], /^'=1\+1,2,emulate,1,10,/);
});

test('percentiles are right to 0.2%, also after merging', (t) => {
  const [odd, all] = [new Histogram(), new Histogram()];
  for (let ms = 1; ms <= 1000; ms++) (ms % 2 ? odd : all).record(ms);
  all.merge(odd.toData());
  t.deepEqual([all.sumMs / all.count, all.at(1000)], [500.5, 1000]);
  t.true(Math.abs(all.at(500) - 500) < 1 && Math.abs(all.at(990) - 990) < 2);
});

test('figures chooses the axes, the series and the points, and other keys make more figures', (t) => {
  const results = resultsOf(
    'a',
    'sweep={policy: [wrr, lb], mechanism: [handoff, relay], backends.count: [1, 2]}',
  );
  const chosen = { name: 'm', y: 'miss-ratio', x: 'policy', series: ['mechanism'], labels: { wrr: 'WRR' } };
  const figures = figuresOf({
    ...results,
    figures: [chosen, { name: 'one', y: 'throughput', where: { policy: 'lb', mechanism: ['relay'] } }],
  });
  t.deepEqual(
    figures.map(({ name }) => name),
    ['m-1', 'm-2', 'one'],
  );
  t.like(figures[1], {
    kind: 'bars',
    categories: ['WRR', 'lb'],
    note: 'backends.count 2, emulated, synthetic workload',
  });
  t.deepEqual(
    figures[1].series.map(({ label }) => label),
    ['handoff', 'relay'],
  );
  t.deepEqual(
    figures[2].series[0].marks.map(({ y }) => y),
    [700, 800],
  );
});

test("a table's text stays text in CSV, Markdown and LaTeX", (t) => {
  const { csv, md, tex } = tableFiles({
    headings: ['a_b', '%'],
    rows: [['=x|\\&', '-1,200']],
    wordColumns: 1,
  });
  t.is(csv, "a_b,%\n'=x|\\&,-1200\n");
  t.true(md.endsWith('| =x\\|\\\\\\& | -1,200 |\n'));
  t.true(tex.includes('a\\_b & \\% \\\\') && tex.includes('=x\\textbar{}\\textbackslash{}\\& &'));
});

test("cases that are named like a result's column keep a column of their own", (t) => {
  const { headings, rows } = pointsTable(
    resultsOf('a', 'sweep={requests: {few: {seed: 1}, many: {seed: 2}}}'),
  );
  t.deepEqual(headings.slice(0, 2), ['requests asked', 'req/s']);
  t.deepEqual(
    rows.map((row) => [row[0], row[headings.indexOf('requests')]]),
    [
      ['few', '10'],
      ['many', '10'],
    ],
  );
});

test("the monitor's rate of timeouts allows for a last step that is short", (t) => {
  const series = [2, 4, 5].map((seconds) => ({ seconds, timeouts: 6 }));
  const figure = monitorFigures({ series, states: [], intervalSeconds: 2 }).at(-1);
  t.deepEqual(
    figure.series[0].marks.map(({ y }) => y),
    [3, 3, 6],
  );
});

test("a report that replaces another removes its timelines, and not the user's own files", async (t) => {
  const [folder, old] = [folderWith(), resultsOf('a', 'sweep={}')];
  const timeline = [1, 2].map((seconds) => ({
    seconds,
    throughput: 1,
    hitRatio: null,
    errors: 0,
    loads: [],
  }));
  await writeReport({ ...old, figures: [], points: [{ ...old.points[0], timeline }] }, folder);
  t.true(readdirSync(join(folder, 'figures')).includes('timeline-errors.png'));
  writeFileSync(join(folder, 'figures/timeline-marked.png'), '');
  await writeReport({ ...old, figures: [] }, folder, { force: true });
  t.deepEqual(readdirSync(join(folder, 'figures')), ['timeline-marked.png']);
  // A report could have made a file of this name, but the last one did not.
  writeFileSync(join(folder, 'figures/throughput.png'), '');
  await writeReport({ ...old, figures: [] }, folder, { force: true });
  t.deepEqual(readdirSync(join(folder, 'figures')), ['throughput.png', 'timeline-marked.png']);
});

test("a report that replaces another keeps its captures, and names those that are not the new run's", async (t) => {
  const [folder, results] = [
    folderWith({ 'captures/a.pcap': '', 'captures/b.pcap': '' }),
    resultsOf('a', 'sweep={}'),
  ];
  const write = (...nics) => {
    const captures = nics.map((nic) => ({
      nic,
      file: `captures/${nic}.pcap`,
      packets: 0,
      dropped: 0,
      isFull: false,
    }));
    return writeReport({ ...results, figures: [], points: [{ ...results.points[0], captures }] }, folder, {
      force: true,
    });
  };
  t.deepEqual(await write('a', 'b'), []);
  t.deepEqual(await write('b'), [`${join(folder, 'captures')} still holds an earlier run's a.pcap.`]);
  t.regex((await write('b')).join(), /earlier run's a\.pcap/, 'for as long as it is there');
  t.deepEqual(readdirSync(join(folder, 'captures')), ['a.pcap', 'b.pcap']);
});
