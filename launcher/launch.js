// Runs the command from a kept bundle, and makes a new one first if any source has changed.
// This file is JavaScript, because to load a compiler takes longer than most commands do.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cachedDataVersionTag, deserialize } from 'node:v8';
import { Script } from 'node:vm';

const HOST_LACKS = 3;
const PROJECT_DIR = fileURLToPath(new URL('..', import.meta.url));

export async function launch() {
  const places = placesForBundle();
  const { filename, code, cachedData, sourceMap } = findCurrent(places) ?? (await build(places));
  const load = new Script(code, { filename, cachedData }).runInThisContext();
  const module = {};
  load(module, createRequire(import.meta.url));
  await module.exports.start(filename, sourceMap);
}

/** The second is for a copy that this user cannot write to. Each copy, and each kind of V8, has its own file. */
function placesForBundle() {
  const owner = JSON.stringify([PROJECT_DIR, process.version, cachedDataVersionTag()]);
  const name = `command-${createHash('sha256').update(owner).digest('hex').slice(0, 16)}`;
  const places = [join(PROJECT_DIR, 'build', name)];
  try {
    return [...places, join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'batonnet', name)];
  } catch {
    return places; // this user has no home
  }
}

/** It compares bytes, because an edit need not change a file's size or its time. */
function findCurrent(places) {
  for (const place of places) {
    try {
      const bundle = deserialize(readFileSync(place));
      if (bundle.sources.every(([path, bytes]) => readFileSync(path).equals(bytes))) return bundle;
    } catch {
      // There is no bundle here, or it is damaged, or one of its sources has gone.
    }
  }
  return undefined;
}

async function build(places) {
  const { tsImport } = await import('tsx/esm/api').catch(() => {
    console.error(`Batonnet's packages are not installed. Run "npm run setup" in ${PROJECT_DIR}`);
    process.exit(HOST_LACKS);
  });
  // With no tsconfig, or it would take the one in the user's folder.
  const { buildAndKeep } = await tsImport('./keep.ts', { parentURL: import.meta.url, tsconfig: false });
  return buildAndKeep(places);
}
