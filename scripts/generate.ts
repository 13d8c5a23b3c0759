import { writeFileSync } from 'node:fs';
import { formatted, fullPath } from './generate/generator.ts';
import { generators } from './generate/registry.ts';

// "npm run generate" runs this. The files are committed, because an install from a git URL runs nothing that could make them.

for (const load of generators) {
  const { files } = await load();
  for (const [path, text] of Object.entries(files))
    writeFileSync(fullPath(path), await formatted(path, text));
}
