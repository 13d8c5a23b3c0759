import { createHash } from 'node:crypto';
import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import type { BuildFailure, Metafile } from 'esbuild';
import { InputError } from '../../common/errors.ts';
import type { PolicyCode } from '../../policies/policy.ts';

const TOOLKIT = fileURLToPath(new URL('../../policies/toolkit.ts', import.meta.url));
const NO_AWAIT =
  'a policy cannot wait as it loads. Remove await. To read a file, import it or use readFileSync.';

/** Kept apart from the code, which is sent to every thread and host. */
const sources = new WeakMap<PolicyCode, Map<string, Buffer>>();

/** The files that a policy was compiled from, as they were then, by their paths. Batonnet's own are left out. */
export function sourcesOf(code: PolicyCode): Map<string, Buffer> {
  return sources.get(code)!;
}

/** Bundles a user's module, with all that it imports, into text that any thread or host can run. */
export async function compilePolicy(path: string): Promise<PolicyCode> {
  const { build } = await import('esbuild');
  // The compiler follows links, and names in its output would otherwise depend on the way to the folder.
  const folder = realpathSync(dirname(path));
  const { outputFiles, metafile } = await build({
    entryPoints: [join(folder, basename(path))],
    absWorkingDir: folder,
    outfile: 'bundle.js',
    write: false,
    metafile: true,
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
      return `${place}  The policy does not compile: ${text.startsWith('Top-level await') ? NO_AWAIT : text}`;
    });
    throw new InputError(lines.join('\n'));
  });
  const textOf = (ending: string): string => outputFiles.find((file) => file.path.endsWith(ending))!.text;
  const script = textOf('.js');
  const code = {
    path,
    script,
    sourceMap: textOf('.map'),
    sha256: createHash('sha256').update(script).digest('hex'),
  };
  sources.set(code, new Map(filesIn(metafile, folder).map((file) => [file, readFileSync(file)])));
  return code;
}

/** The module and all that it imports, short of what it takes from Batonnet. */
function filesIn({ inputs, outputs }: Metafile, folder: string): string[] {
  const names = new Set(Object.values(outputs).flatMap(({ entryPoint }) => entryPoint ?? []));
  for (const name of names) {
    for (const { path, original, external } of inputs[name].imports)
      if (!external && original !== 'batonnet' && path in inputs) names.add(path);
  }
  // Some inputs, such as data: URLs, are not files.
  return [...names].map((name) => resolve(folder, name)).filter(existsSync);
}
