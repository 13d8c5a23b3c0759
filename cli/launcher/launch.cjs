// Runs the command from a kept bundle, and makes a new one first if any source has changed.
// This file is CommonJS, because to load a compiler, or even Node's loader of modules, would slow every command.
const { createHash } = require('node:crypto');
const { closeSync, existsSync, openSync, readFileSync, readSync } = require('node:fs');
const { homedir } = require('node:os');
const { join } = require('node:path');
const { pathToFileURL } = require('node:url');
const { cachedDataVersionTag, deserialize } = require('node:v8');
const { Script } = require('node:vm');

const HOST_LACKS = 3;
const PROJECT_DIR = join(__dirname, '../..');

/** Sources are read into this, as a new buffer for each would double the time. */
let scratch = Buffer.alloc(0);

exports.launch = async function launch() {
  const places = placesForBundle();
  const { filename, code, cachedData, sourceMap } = findCurrent(places) ?? (await build(places));
  const load = new Script(code, { filename, cachedData }).runInThisContext();
  const module = {};
  load(module, require);
  await module.exports.start(filename, sourceMap);
};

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

function findCurrent(places) {
  for (const place of places) {
    try {
      const bundle = deserialize(readFileSync(place));
      if (bundle.inputs.every(isUnchanged)) return bundle;
    } catch {
      // There is no bundle here, or it is damaged, or one of its sources has gone.
    }
  }
  return undefined;
}

/** It compares bytes, because an edit need not change a file's size or its time. */
function isUnchanged([path, bytes]) {
  if (bytes === undefined) return !existsSync(path);
  if (scratch.length <= bytes.length) scratch = Buffer.allocUnsafe(2 * bytes.length + 1);
  const fd = openSync(path);
  try {
    return bytes.compare(scratch, 0, readSync(fd, scratch)) === 0;
  } finally {
    closeSync(fd);
  }
}

async function build(places) {
  const { tsImport } = await import('tsx/esm/api').catch(() => {
    console.error(`Batonnet's packages are not installed. Run "npm run setup" in ${PROJECT_DIR}`);
    process.exit(HOST_LACKS);
  });
  // With no tsconfig, or it would take the one in the user's folder.
  const { buildAndKeep } = await tsImport('./keep.ts', {
    parentURL: pathToFileURL(__filename).href,
    tsconfig: false,
  });
  return buildAndKeep(places);
}
