import { writeFileSync } from 'node:fs';
import { jsonSchema } from './generate/json-schema.ts';

// The file is committed, because an install from a git URL runs nothing that could make it.
writeFileSync(new URL('../topology.schema.json', import.meta.url), JSON.stringify(jsonSchema()));
