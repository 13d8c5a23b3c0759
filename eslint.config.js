import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** Each folder, and the folders that it may import from. */
const MODEL = ['common', 'policies', 'traces', 'hardware', 'topologies'];
const LAYERS = {
  common: [],
  policies: ['common'],
  traces: ['common'],
  hardware: ['common', 'policies'],
  topologies: MODEL,
  engine: MODEL,
  reports: [...MODEL, 'engine'],
  simulator: [...MODEL, 'engine', 'reports'],
  nodes: [...MODEL, 'engine'],
  emulator: [...MODEL, 'engine', 'reports', 'simulator', 'nodes'],
  experiments: [...MODEL, 'engine', 'reports', 'simulator', 'emulator'],
  papers: [...MODEL, 'engine', 'reports', 'emulator', 'experiments'],
  live: [...MODEL, 'engine', 'reports'],
  shell: [...MODEL, 'engine', 'reports', 'nodes', 'emulator', 'live'],
  cli: [...MODEL, 'engine', 'reports', 'nodes', 'emulator', 'experiments', 'papers', 'shell', 'live'],
  launcher: ['common', 'reports', 'emulator', 'cli'],
};
/** These do no I/O, so that every engine can run them unchanged. */
const PURE = ['common', 'policies', 'hardware'];

const layerRules = Object.entries(LAYERS).map(([folder, allowed]) => {
  const banned = Object.keys(LAYERS).filter((other) => other !== folder && !allowed.includes(other));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${[...banned, 'test'].join('|')})/`,
      message: `${folder}/ may import from: ${allowed.join(', ') || 'nothing'}.`,
    },
    ...(PURE.includes(folder) ? [{ regex: '^node:', message: `${folder}/ does no I/O.` }] : []),
  ];
  return { files: [`${folder}/**/*.ts`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default defineConfig(
  { ignores: ['build', 'results'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['**/*.ts'],
    ignores: ['test/**'],
    rules: { '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }] },
  },
  { files: ['**/*.cjs'], rules: { '@typescript-eslint/no-require-imports': 'off' } },
  layerRules,
);
