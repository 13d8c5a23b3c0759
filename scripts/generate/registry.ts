import type { Files } from './generator.ts';

/** They run in this order. Each is loaded only in its turn, as it may import what an earlier one has written. */
export const generators: (() => Promise<Files>)[] = [
  async () => (await import('./messages.ts')).messages(),
  async () => (await import('./result-fields.ts')).resultFields(),
  async () => ({ 'topology.schema.json': JSON.stringify((await import('./json-schema.ts')).jsonSchema()) }),
  async () => ({ 'docs/topology.md': (await import('./key-tables.ts')).keyTables() }),
  async () => ({ 'topologies/file.generated.ts': (await import('./file-types.ts')).fileTypes() }),
  async () => ({ 'traces/specs.generated.ts': (await import('./resolved-types.ts')).workloadTypes() }),
  async () => ({ 'topologies/resolved.generated.ts': (await import('./resolved-types.ts')).topologyTypes() }),
  async () => ({ 'entry.generated.d.ts': await (await import('./library-types.ts')).libraryTypes() }),
];
