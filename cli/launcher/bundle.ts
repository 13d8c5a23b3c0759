import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { build, type Plugin, stop } from 'esbuild';
import { PROJECT_DIR } from '../../emulator/machine/project.ts';
import { type Input, Inputs } from './inputs.ts';

/** These have native parts, or find their own files as they run. */
const NOT_BUNDLED = ['esbuild', 'chartjs-node-canvas', 'dockerode'];
/** A bundle depends on how it is made, too. */
const MAKERS = ['bundle.ts', 'inputs.ts', 'launch.cjs'];

/** The whole command as one script. A module in it runs only when it is first imported. */
export interface Bundle {
  /** The script's name in stack traces. There is no such file. */
  filename: string;
  /** A function of `module` and `require`. */
  code: string;
  /** V8's bytecode for some of it. */
  cachedData: Buffer;
  sourceMap: Uint8Array;
  /** The bundle is current for as long as these files are as they were. */
  inputs: Input[];
}

export async function bundleCommand(): Promise<Bundle> {
  const inputs = new Inputs();
  for (const name of MAKERS) inputs.read(join(PROJECT_DIR, 'cli/launcher', name));

  const filename = join(PROJECT_DIR, 'bundled-command.js');
  const { outputFiles } = await build({
    entryPoints: ['cli/launcher/start.ts'],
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
    // Comments take time to load, and a crash prints its whole line.
    minifyWhitespace: true,
    lineLimit: 100,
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
    cachedData: await bytecodeOf(script.text, filename),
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

/** Of the functions that a short command calls. To load that of all would take longer than to compile the rest. */
async function bytecodeOf(code: string, filename: string): Promise<Buffer> {
  const script = new Script(code, { filename });
  const module = {} as { exports: typeof import('./start.ts') };
  script.runInThisContext()(module, createRequire(filename));
  // If a source is broken, the command meets the same fault, and gives its place in the source.
  await module.exports.rehearse().catch(() => {});
  return script.createCachedData();
}
