import test from 'ava';
import { readFileSync } from 'node:fs';
import { contentOf, fullPath } from '../../../scripts/generate/generator.ts';
import { generators } from '../../../scripts/generate/registry.ts';

test('no generated file is stale', async (t) => {
  for (const generator of generators) {
    const committed = readFileSync(fullPath(generator.path), 'utf8');
    t.is(committed, await contentOf(generator), `${generator.path} is stale. Run "npm run generate".`);
  }
});
