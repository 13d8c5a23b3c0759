import test from 'ava';
import { readFileSync } from 'node:fs';
import { formatted, fullPath } from '../../../scripts/generate/generator.ts';
import { generators } from '../../../scripts/generate/registry.ts';

test('no generated file is stale', async (t) => {
  for (const load of generators) {
    const { files } = await load();
    for (const [path, text] of Object.entries(files))
      t.is(
        readFileSync(fullPath(path), 'utf8'),
        await formatted(path, text),
        `${path} is stale. Run "npm run generate".`,
      );
  }
});
