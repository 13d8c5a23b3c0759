import { fileTypes } from './file-types.ts';
import type { Generator } from './generator.ts';
import { jsonSchema } from './json-schema.ts';
import { keyTables } from './key-tables.ts';
import { libraryTypes } from './library-types.ts';
import { topologyTypes, workloadTypes } from './resolved-types.ts';

/** They run in this order. The library's types are made from all the others, so they come last. */
export const generators: Generator[] = [
  { path: 'topology.schema.json', generate: () => JSON.stringify(jsonSchema()) },
  { path: 'docs/topology.md', generate: keyTables },
  { path: 'topologies/file.generated.ts', generate: fileTypes },
  { path: 'traces/specs.generated.ts', generate: workloadTypes },
  { path: 'topologies/resolved.generated.ts', generate: topologyTypes },
  { path: 'entry.generated.d.ts', generate: libraryTypes },
];
