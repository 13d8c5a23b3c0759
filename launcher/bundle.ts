import { readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { build, type Plugin, stop } from 'esbuild';
import { PROJECT_DIR } from '../emulator/host/project.ts';

/** These have native parts, or find their own files as they run. */
const NOT_BUNDLED = ['esbuild', 'chartjs-node-canvas', 'dockerode'];
/** A bundle depends on how it is made, too. */
const MAKERS = ['package.json', 'launcher/launch.js', 'launcher/bundle.ts', 'launcher/keep.ts'];
const PACKAGE_FOLDER = /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/;

/** The whole command as one script. A module in it runs only when it is first imported. */
export interface Bundle {
  /** The script's name in stack traces. There is no such file. */
  filename: string;
  /** A function of `module` and `require`. */
  code: string;
  /** V8's bytecode for it. */
  cachedData: Buffer;
  sourceMap: Uint8Array;
  /** The bundle is current for as long as these files hold these bytes. */
  sources: [path: string, bytes: Buffer][];
}

export async function bundleCommand(): Promise<Bundle> {
  const sources = new Map<string, Buffer>();
  const read = (path: string): Buffer => {
    if (!sources.has(path)) sources.set(path, readFileSync(path));
    return sources.get(path)!;
  };
  for (const name of MAKERS) read(join(PROJECT_DIR, name));

  const filename = join(PROJECT_DIR, 'bundled-command.js');
  const { outputFiles, metafile } = await build({
    entryPoints: ['launcher/start.ts'],
    absWorkingDir: PROJECT_DIR,
    outfile: filename,
    write: false,
    bundle: true,
    external: NOT_BUNDLED,
    platform: 'node',
    target: 'node20',
    // Node 20 can keep bytecode for a script, but not for a module.
    format: 'cjs',
    supported: { 'dynamic-import': false },
    banner: { js: '(function (module, require) { "use strict";' },
    footer: { js: '})' },
    define: { 'import.meta.url': 'urlOfThisSource' },
    plugins: [sourcesFrom(read)],
    sourcemap: 'external',
    sourcesContent: false,
    metafile: true,
    tsconfigRaw: {},
    logLevel: 'silent',
    logOverride: { 'empty-import-meta': 'error' },
  }).finally(stop);

  // A package changes with its version, so one file stands for all of it.
  for (const path of Object.keys(metafile.inputs).map((input) => resolve(PROJECT_DIR, input))) {
    const [folder] = PACKAGE_FOLDER.exec(path) ?? [];
    read(folder === undefined || folder === resolve(PROJECT_DIR) ? path : join(folder, 'package.json'));
  }
  const [sourceMap, script] = ['.map', '.js'].map((end) => outputFiles.find(({ path }) => path.endsWith(end))!);
  return {
    filename,
    code: script.text,
    cachedData: bytecodeOf(script.text, filename),
    sourceMap: sourceMap.contents,
    sources: [...sources],
  };
}

/**
 * Gives esbuild the very bytes that are recorded, so an edit during the build makes the bundle out of date.
 * Each source keeps its own `import.meta.url`, by which it finds the files beside it.
 */
function sourcesFrom(read: (path: string) => Buffer): Plugin {
  return {
    name: 'sources',
    setup: ({ onLoad }) =>
      onLoad({ filter: /\.ts$/ }, ({ path }) => {
        const text = read(path).toString();
        const url = `const urlOfThisSource = ${JSON.stringify(pathToFileURL(path))};`;
        return { loader: 'ts', contents: text.includes('import.meta.url') ? url + text : text };
      }),
  };
}

/** Of every function. By itself, V8 would compile each only at its first call. */
function bytecodeOf(code: string, filename: string): Buffer {
  setFlagsFromString('--no-lazy');
  const script = new Script(code, { filename });
  setFlagsFromString('--lazy');
  return script.createCachedData();
}
