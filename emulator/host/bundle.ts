import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { codecsSource } from './codecs.ts';
import { PROJECT_DIR } from './project.ts';

const PROGRAMS = [
  'client',
  'frontend',
  'dispatcher',
  'backend',
  'cache',
  'origin',
  'dns',
  'monitor',
  'own',
  'tap',
  'delay-line',
  'stager',
] as const;
export type ProgramName = (typeof PROGRAMS)[number];

const NODES_DIR = join(PROJECT_DIR, 'nodes');
const COPIED = ['protocol/messages.proto', 'native/addon.c', 'native/preload.c'];
const SOURCE_FOLDERS = [
  'common',
  'emulator/host',
  'engine',
  'hardware',
  'nodes',
  'policies',
  'topologies',
  'traces',
];
const SOURCE_FILE = /\.(ts|c|proto)$/;

/** All that hosts need of our code, by file name: the node programs, and the C that is still to be compiled. */
export async function bundleNodes(): Promise<Record<string, Uint8Array>> {
  // One file for each program starts several times faster than its modules would.
  const { build } = await import('esbuild');
  const { outputFiles } = await build({
    entryPoints: Object.fromEntries(PROGRAMS.map((name) => [name, join(NODES_DIR, name, 'main.ts')])),
    absWorkingDir: PROJECT_DIR,
    outdir: '.',
    write: false,
    outExtension: { '.js': '.mjs' },
    bundle: true,
    platform: 'node',
    // An import of one of Node's own modules loads every part of it, and `require` only those that are used.
    format: 'cjs',
    target: 'node20',
    banner: {
      js: "import { createRequire as requireFrom } from 'node:module'; const ownUrl = import.meta.url, require = requireFrom(ownUrl);",
    },
    define: { 'import.meta.url': 'ownUrl' },
    plugins: [
      {
        name: 'codecs',
        setup: ({ onLoad }) =>
          onLoad({ filter: /nodes.protocol.message-types\.ts$/ }, () => ({ contents: codecsSource() })),
      },
    ],
    logLevel: 'silent',
  });
  return Object.fromEntries([
    ...outputFiles.map(({ path, contents }) => [basename(path), contents]),
    ...COPIED.map((file) => [basename(file), readFileSync(join(NODES_DIR, file))]),
  ]);
}

/** It changes whenever a build would, so a run never uses old code. */
export function hashOfSources(...more: string[]): string {
  const hash = createHash('sha256').update(JSON.stringify([process.arch, ...more]));
  hash.update(readFileSync(join(PROJECT_DIR, 'package.json')));
  for (const folder of SOURCE_FOLDERS.map((name) => join(PROJECT_DIR, name))) {
    const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) =>
      SOURCE_FILE.test(file),
    );
    for (const file of files.sort()) hash.update(file).update(readFileSync(join(folder, file)));
  }
  return hash.digest('hex').slice(0, 16);
}
