import test from 'ava';
import { spawnSync } from 'node:child_process';
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { FULL_RUN } from '../../../experiments/papers/claims/full-run.generated.ts';
import { claimsTable } from '../../../experiments/papers/claims/table.ts';
import { tableFiles } from '../../../reports/tables/table-files.ts';
import { batonnet, folderWith } from '../../support/cli.ts';

/** What pdflatex complains of, in a document that uses no package. */
function faultsOf(cwd, paths) {
  const body = paths.map((path) => `\\input{${path}}\n\\clearpage`).join('\n');
  writeFileSync(
    join(cwd, 'all.tex'),
    `\\documentclass{article}\n\\begin{document}\n${body}\n\\end{document}\n`,
  );
  const { status, stdout } = spawnSync('pdflatex', ['-interaction=nonstopmode', 'all.tex'], {
    cwd,
    encoding: 'utf8',
  });
  return [
    ...(stdout?.match(/^(!|Missing character).*/gm) ?? []),
    ...(status === 0 ? [] : [`status ${status}`]),
  ];
}

test("every paper's claims and tables compile", (t) => {
  const tables = Object.values(FULL_RUN).flatMap(({ claims, tables }) => [
    claimsTable(claims),
    ...tables.map(({ table }) => table),
  ]);
  const files = Object.fromEntries(tables.map((table, at) => [`table-${at}.tex`, tableFiles(table).tex]));
  t.true(tables.length > 5);
  t.deepEqual(faultsOf(folderWith(files), Object.keys(files)), []);
});

test('the tables that reproduce writes compile, and a broken one would not', async (t) => {
  const cwd = folderWith({ 'broken.tex': '50 & 60' });
  await batonnet(['reproduce', 'press', '--only', 'model', '--out', 'out'], { cwd });
  const paths = readdirSync(join(cwd, 'out/tables'))
    .filter((name) => name.endsWith('.tex'))
    .map((name) => `out/tables/${name}`);
  t.is(paths.length, 3);
  t.deepEqual(faultsOf(cwd, paths), []);
  t.notDeepEqual(faultsOf(cwd, ['broken.tex']), []);
});
