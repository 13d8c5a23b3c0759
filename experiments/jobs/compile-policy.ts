import { createHash } from 'node:crypto';
import { dirname, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { BuildFailure } from 'esbuild';
import { InputError } from '../../common/errors.ts';
import type { PolicyCode } from '../../policies/policy.ts';

const TOOLKIT = fileURLToPath(new URL('../../policies/toolkit.ts', import.meta.url));

/** Bundles a user's module, with all that it imports, into text that any thread or host can run. */
export async function compilePolicy(path: string): Promise<PolicyCode> {
  const { build } = await import('esbuild');
  const folder = dirname(path);
  const { outputFiles } = await build({
    entryPoints: [path],
    absWorkingDir: folder,
    outfile: 'bundle.js',
    write: false,
    bundle: true,
    platform: 'node',
    format: 'cjs',
    sourcemap: 'external',
    minifyWhitespace: true, // which also leaves out the files' paths, so the hash is the same anywhere
    alias: { batonnet: TOOLKIT },
    define: { 'import.meta.url': JSON.stringify(pathToFileURL(path)) },
    tsconfigRaw: {},
    logLevel: 'silent',
  }).catch((failure: BuildFailure) => {
    if (failure.errors === undefined) throw failure;
    const lines = failure.errors.map(({ location, text }) => {
      const place = location
        ? `${resolve(folder, location.file)}:${location.line}:${location.column + 1}`
        : path;
      return `${place}  The policy does not compile: ${text}`;
    });
    throw new InputError(lines.join('\n'));
  });
  const textOf = (ending: string): string => outputFiles.find((file) => file.path.endsWith(ending))!.text;
  const script = textOf('.js');
  return {
    path,
    script,
    sourceMap: textOf('.map'),
    sha256: createHash('sha256').update(script).digest('hex'),
  };
}
