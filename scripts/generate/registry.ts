import type { Files } from './generator.ts';

/** A generator makes its `files` as it loads. They load in this order, as one may import what an earlier one has written. */
export const generators: (() => Promise<{ files: Files }>)[] = [
  () => import('./messages.ts'),
  () => import('./result-fields.ts'),
  () => import('./json-schema.ts'),
  () => import('./key-tables.ts'),
  () => import('./claims-page.ts'),
  () => import('./file-types.ts'),
  () => import('./resolved-types.ts'),
  () => import('./stored-shapes.ts'),
  () => import('./library-types.ts'),
];
