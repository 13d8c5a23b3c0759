import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { npm } from './npm.js';
import { say, sayFailure } from './progress.js';
import { PROJECT_DIR } from './project.js';

const LOCK_FILE = join(PROJECT_DIR, 'package-lock.json');
/** npm never packs the lock file. */
const IS_CHECKOUT = existsSync(LOCK_FILE);
const INSTALLED_STAMP = join(PROJECT_DIR, 'node_modules/.batonnet-lock-hash');
const NEEDED = ['tsx', 'canvas', 'chartjs-node-canvas', 'pcap'];
/** A checkout that macOS shares with a container has packages for only one of the two. */
const FOR_THIS_SYSTEM = `@esbuild/${process.platform}-${process.arch}`;

/** Undefined if it is not installed. In an installed copy, it may be in a node_modules further up. */
export function folderOf(name) {
  const folders = createRequire(import.meta.url).resolve.paths(name);
  return folders
    .map((folder) => join(folder, name))
    .find((folder) => existsSync(join(folder, 'package.json')));
}

/** Installs npm's packages, unless the right ones are there. Gives whether they are afterwards. */
export async function installNodePackages() {
  if (!IS_CHECKOUT)
    return NEEDED.every(folderOf) || install(['install', '--omit=dev', '--no-package-lock', '--no-save']);

  const lockHash = createHash('sha256').update(readFileSync(LOCK_FILE)).digest('hex');
  const stamp = existsSync(INSTALLED_STAMP) ? readFileSync(INSTALLED_STAMP, 'utf8') : undefined;
  const isCurrent =
    [...NEEDED, FOR_THIS_SYSTEM].every(folderOf) &&
    // Packages that the user installed by hand have no stamp.
    (stamp === undefined ? (await npm(['ls', '--include=dev'])).ok : stamp === lockHash);
  if (isCurrent && stamp !== undefined) return true;
  if (!isCurrent && !(await install(['ci', '--include=dev']))) return false;
  writeFileSync(INSTALLED_STAMP, lockHash);
  return true;
}

/** Without their scripts: only canvas and pcap need theirs, and npm would remove them if those failed. */
async function install(how) {
  say('installing npm packages');
  const { ok, output } = await npm([
    ...how,
    '--include=optional',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
  ]);
  if (!ok) sayFailure(output, `"npm ${how[0]}" failed. Its messages are above.`);
  return ok;
}
