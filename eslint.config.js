import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Each folder, and the folders that it may import from. */
const MODEL = ['common', 'policies', 'traces', 'topologies', 'cluster'];
const LAYERS = {
  common: [],
  policies: ['common'],
  traces: ['common'],
  topologies: ['common', 'policies', 'traces'],
  cluster: MODEL,
  reports: MODEL,
  simulator: [...MODEL, 'reports'],
  nodes: MODEL,
  emulator: [...MODEL, 'reports', 'simulator', 'nodes'],
  experiments: [...MODEL, 'reports', 'simulator', 'emulator'],
  cli: [...MODEL, 'reports', 'nodes', 'emulator', 'experiments'],
};
/** These import nothing from Node, so that every engine can run them unchanged, and a browser too. */
const PURE = ['common', 'policies', 'cluster'];

const layerRules = Object.entries(LAYERS).map(([folder, allowed]) => {
  const banned = Object.keys(LAYERS).filter((other) => other !== folder && !allowed.includes(other));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${[...banned, 'test'].join('|')})/`,
      message: `${folder}/ may import from: ${allowed.join(', ') || 'nothing'}.`,
    },
    ...(PURE.includes(folder) ? [{ regex: '^node:', message: `${folder}/ imports nothing from Node.` }] : []),
  ];
  return { files: [`${folder}/**/*.ts`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default defineConfig(
  { ignores: ['build', 'results', 'cluster/messages/*.generated.*', 'test/compatibility/releases'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  // The types of a resolved topology are generated from what these functions return.
  {
    files: ['topologies/**/*-schema.ts'],
    rules: { '@typescript-eslint/explicit-function-return-type': 'off' },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  layerRules,
);
