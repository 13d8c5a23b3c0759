import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { build, type Plugin, stop } from 'esbuild';
import { PROJECT_DIR } from '../emulator/host/project.ts';
import { type Input, Inputs } from './inputs.ts';

/** These have native parts, or find their own files as they run. */
const NOT_BUNDLED = ['esbuild', 'chartjs-node-canvas', 'dockerode'];
/** A bundle depends on how it is made, too. */
const MAKERS = ['bundle.ts', 'inputs.ts', 'launch.js'];

/** The whole command as one script. A module in it runs only when it is first imported. */
export interface Bundle {
  /** The script's name in stack traces. There is no such file. */
  filename: string;
  /** A function of `module` and `require`. */
  code: string;
  /** V8's bytecode for it. */
  cachedData: Buffer;
  sourceMap: Uint8Array;
  /** The bundle is current for as long as these files are as they were. */
  inputs: Input[];
}

export async function bundleCommand(): Promise<Bundle> {
  const inputs = new Inputs();
  for (const name of MAKERS) inputs.read(join(PROJECT_DIR, 'launcher', name));

  const filename = join(PROJECT_DIR, 'bundled-command.js');
  const { outputFiles } = await build({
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
    plugins: [sourcesFrom(inputs)],
    sourcemap: 'external',
    sourcesContent: false,
    tsconfigRaw: {},
    logLevel: 'silent',
    logOverride: { 'empty-import-meta': 'error' },
  }).finally(stop);

  const [sourceMap, script] = ['.map', '.js'].map((end) =>
    outputFiles.find(({ path }) => path.endsWith(end))!,
  );
  return {
    filename,
    code: script.text,
    cachedData: bytecodeOf(script.text, filename),
    sourceMap: sourceMap.contents,
    inputs: inputs.all,
  };
}

/**
 * Gives esbuild the very bytes that are recorded, so an edit during the build makes the bundle out of date.
 * Each source keeps its own `import.meta.url`, by which it finds the files beside it.
 */
function sourcesFrom(inputs: Inputs): Plugin {
  return {
    name: 'sources',
    setup: ({ onLoad }) =>
      onLoad({ filter: /./, namespace: 'file' }, ({ path }) => {
        inputs.readPackageOf(path);
        const bytes = inputs.read(path);
        const url = `const urlOfThisSource = ${JSON.stringify(pathToFileURL(path))};`;
        return { loader: 'default', contents: bytes.includes('import.meta.url') ? url + bytes : bytes };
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
