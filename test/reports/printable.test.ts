import test from 'ava';
import { spawnSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { jsonOf, printable, printableName } from '../../common/text.ts';
import { figuresOf } from '../../reports/figures/figures.ts';
import { loadRenderer } from '../../reports/figures/render.ts';
import { readResults } from '../../reports/read.ts';
import { batonnet, folderWith } from '../support/cli.ts';
import { lacksLatex, unless } from '../support/lacks.ts';

const HIDDEN = '\0\x07\x1b[31m\r\x7f\x85\x9b\u202e\u2066\u2028\uffff\ud800';
const SHOWN = String.raw`\x00\x07\x1b[31m\x0d\x7f\x85\x9b\u202e\u2066\u2028\uffff\ud800`;
const ANY_HIDDEN = /[^\P{Cc}\n]|[\u202e\u2066\u2028\ufffd\uffff]/u;
const CASES = ['ab', 'a b', 'a\tb', 'a\nb', 'a\x1bb', String.raw`a\x1bb`, `a${HIDDEN}b`];
const TOPOLOGY = {
  name: `name${HIDDEN}`,
  engine: 'simulate',
  workload: { zipf: { files: 10 }, requests: 50 },
  sweep: { [`kind${HIDDEN}`]: Object.fromEntries(CASES.map((name, seed) => [name, { seed }])) },
  figures: [{ title: HIDDEN, yLabel: HIDDEN, labels: { 'a\x1bb': `label${HIDDEN}` } }],
};

test.before(async ({ context }) => {
  const cwd = folderWith({ 'a.yaml': jsonOf(TOPOLOGY) });
  const ran = await batonnet(['run', 'a.yaml', '--out', 'out\x1b'], { cwd });
  Object.assign(context, { ran, out: join(cwd, 'out\x1b') });
});

test('control characters are spelled out in every output, and results.json keeps them', (t) => {
  const { ran, out } = t.context;
  t.is(ran.status, 0, ran.stderr);
  t.notRegex(ran.stdout + ran.stderr, ANY_HIDDEN);
  for (const name of [
    'results.json',
    'results.csv',
    'results.md',
    'results.tex',
    'report.html',
    'figures/throughput.svg',
  ])
    t.notRegex(readFileSync(join(out, name), 'utf8'), ANY_HIDDEN, name);
  t.true(readFileSync(join(out, 'report.html'), 'utf8').includes(`<h1>name${SHOWN}</h1>`));
  const { name, points } = readResults(out);
  t.deepEqual([name, points.flatMap(({ params }) => Object.values(params))], [TOPOLOGY.name, CASES]);
});

test('names that differ only in such characters stay apart', (t) => {
  const { out } = t.context;
  const firstCells = (name, separator, from) =>
    readFileSync(join(out, name), 'utf8')
      .split('\n')
      .slice(from, from + CASES.length)
      .map((line) => line.split(separator)[0]);
  t.deepEqual(firstCells('results.csv', ',', 1), [
    'ab',
    'a b',
    'a\\x09b',
    'a\\x0ab',
    'a\\x1bb',
    'a\\x5cx1bb',
    `a${SHOWN}b`,
  ]);
  t.is(new Set(firstCells('results.md', ' | ', 2)).size, CASES.length);
  t.is(new Set(firstCells('results.tex', ' & ', 4)).size, CASES.length);
  const [{ categories }] = figuresOf(readResults(out));
  t.deepEqual([categories.length, categories[4]], [CASES.length, `label${SHOWN}`]);
});

test('a figure draws them spelled out', async (t) => {
  const [render, [figure]] = [await loadRenderer(), figuresOf(readResults(t.context.out))];
  t.true(render(figure).svg.equals(render({ ...figure, yLabel: SHOWN }).svg));
});

unless(lacksLatex(), test)('the LaTeX compiles', (t) => {
  const cwd = folderWith({ 'results.tex': readFileSync(join(t.context.out, 'results.tex')) });
  writeFileSync(
    join(cwd, 'a.tex'),
    String.raw`\documentclass{article}\begin{document}\input{results}\end{document}`,
  );
  const { status, stdout } = spawnSync('pdflatex', ['-halt-on-error', '-draftmode', 'a.tex'], {
    cwd,
    encoding: 'utf8',
  });
  t.is(status, 0, stdout);
});

test('other text stays as it is', (t) => {
  const text = String.raw`C:\logs\été 日本語 👩‍🔬 می‌خواهم`;
  t.deepEqual([printable(`${text}\n\t`), printableName(text)], [`${text}\n\t`, text]);
});
