import test from 'ava';
import { build } from 'esbuild';
import { readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { runInNewContext } from 'node:vm';
import ts from 'typescript';
import { simulate } from '../simulator/simulation.ts';
import { jobOf } from './support/simulate.ts';

const SOURCES = readdirSync('.', { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && !/^(\.|node_modules|build|results|test)/.test(entry.name))
  .flatMap(({ name }) => readdirSync(name, { recursive: true }).map((file) => join(name, file)))
  .filter((file) => /\.(ts|js|cjs)$/.test(file));

test('no file imports itself by way of others, not even for a type', (t) => {
  const importsOf = (file) =>
    ts
      .preProcessFile(readFileSync(file, 'utf8'), true, true)
      .importedFiles.filter(({ fileName }) => fileName.startsWith('.'))
      .map(({ fileName }) => join(dirname(file), fileName))
      .filter((other) => SOURCES.includes(other));
  const cycles = [];
  const visited = new Set();
  function visit(file, trail) {
    if (trail.includes(file)) return cycles.push([...trail.slice(trail.indexOf(file)), file].join(' → '));
    if (visited.has(file)) return;
    visited.add(file);
    for (const other of importsOf(file)) visit(other, [...trail, file]);
  }
  for (const file of SOURCES) visit(file, []);
  t.true(visited.has('cluster/request.ts'));
  t.deepEqual(cycles, []);
});

test('the simulator gives the same result with nothing from Node, as in a browser', async (t) => {
  const { outputFiles } = await build({
    entryPoints: ['simulator/simulation.ts'],
    platform: 'browser',
    globalName: 'simulator',
    bundle: true,
    write: false,
  });
  const job = await jobOf({ architecture: 'dispatcher', workload: { zipf: {}, requests: 2000 } });
  const result = runInNewContext(`${outputFiles[0].text}; simulator.simulate(job)`, { job });
  t.is(JSON.stringify(result), JSON.stringify(simulate(job)));
});
