import { writeFileSync } from 'node:fs';
import { contentOf, fullPath } from './generate/generator.ts';
import { generators } from './generate/registry.ts';

// "npm run generate" runs this. The files are committed, because an install from a git URL runs nothing that could make them.

for (const generator of generators) writeFileSync(fullPath(generator.path), await contentOf(generator));
