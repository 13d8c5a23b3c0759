import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';
import { PROGRAMS } from './programs.ts';
import { PROJECT_DIR } from './project.ts';

const NODES_DIR = join(PROJECT_DIR, 'nodes');
const COPIED = ['native/addon.c', 'native/preload.c'];
const SOURCE_FOLDERS = ['cluster', 'common', 'emulator/machine', 'nodes', 'policies', 'topologies', 'traces'];
/** Those that the node programs bundle. An update may change one, and leave package.json as it was. */
const BUNDLED_PACKAGES = ['protobufjs', 'dns-packet'];
const SOURCE_FILE = /\.(ts|js|c)$/;
const OPTIONS = {
  absWorkingDir: PROJECT_DIR,
  outdir: '.',
  write: false,
  bundle: true,
  platform: 'node',
  target: 'node20',
  // Node 20 can keep bytecode for a script, but not for a module.
  format: 'cjs',
  logLevel: 'silent',
} as const;

/** All that hosts need of our code, by file name: the node programs, and the C that is still to be compiled. */
export async function bundleNodes(): Promise<Record<string, Uint8Array>> {
  // One file for each program starts several times faster than its modules would.
  const { build } = await import('esbuild');
  const launcher = await build({
    ...OPTIONS,
    entryPoints: [join(NODES_DIR, 'host/launch.ts')],
    outExtension: { '.js': '.cjs' },
  });
  const programs = await build({
    ...OPTIONS,
    entryPoints: Object.fromEntries(PROGRAMS.map((name) => [name, join(NODES_DIR, name, 'main.ts')])),
    banner: { js: '(function (require, ownUrl) { "use strict";' },
    footer: { js: '})' },
    define: { 'import.meta.url': 'ownUrl' },
    plugins: [
      {
        name: 'without-long',
        setup({ onLoad }) {
          // The package "long" is slow to load, and without it protobufjs gives 64-bit fields as numbers.
          onLoad({ filter: /node_modules.long.umd.index\.js$/ }, () => ({
            contents: 'module.exports = null;',
          }));
        },
      },
    ],
  });
  const outputFiles = [...launcher.outputFiles, ...programs.outputFiles];
  return Object.fromEntries([
    ...outputFiles.map(({ path, contents }) => [basename(path), contents]),
    ...COPIED.map((file) => [basename(file), readFileSync(join(NODES_DIR, file))]),
  ]);
}

/** It changes whenever a build would, so a run never uses old code. */
export function hashOfSources(...more: string[]): string {
  const hash = createHash('sha256').update(JSON.stringify([process.arch, ...more]));
  hash.update(readFileSync(join(PROJECT_DIR, 'package.json')));
  const { resolve } = createRequire(import.meta.url);
  for (const name of BUNDLED_PACKAGES) hash.update(readFileSync(resolve(`${name}/package.json`)));
  for (const folder of SOURCE_FOLDERS.map((name) => join(PROJECT_DIR, name))) {
    const files = readdirSync(folder, { recursive: true, encoding: 'utf8' }).filter((file) =>
      SOURCE_FILE.test(file),
    );
    for (const file of files.sort()) hash.update(file).update(readFileSync(join(folder, file)));
  }
  return hash.digest('hex').slice(0, 16);
}
