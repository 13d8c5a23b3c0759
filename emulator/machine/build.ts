import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { onInterrupt } from '../../common/cleanup.ts';
import { HostError, messageOf } from '../../common/errors.ts';
import { makeFolder } from '../../reports/folder/make-folder.ts';
import { findHeader, HEADER_FOLDERS } from '../../scripts/setup/node-headers.js';
import { bundleNodes, hashOfSources } from './bundle.ts';
import { keepInUse, removeOldBuilds } from './old-builds.ts';
import { launchCommand } from './programs.ts';
import { PROJECT_DIR, USER_CACHE_DIR } from './project.ts';
import { PLAIN_ENVIRONMENT, requireLinux, requireTools } from './tools.ts';

/** The cache is for a checkout that this user cannot write to. */
const BUILD_ROOTS = [join(PROJECT_DIR, 'build'), USER_CACHE_DIR];

let current: Promise<string> | undefined;

/**
 * The folder with the bundled node programs, the addon and the preload library. It is named for a hash
 * of the sources and built when missing, so a run never uses old code. `onBuild` is called if it is missing.
 */
export function buildFolder(onBuild?: () => void): Promise<string> {
  return (current ??= findOrBuild(onBuild));
}

async function findOrBuild(onBuild?: () => void): Promise<string> {
  requireLinux();
  const name = `nodes-${hashOfSources(process.version)}`;
  const built = BUILD_ROOTS.map((root) => join(root, name)).find((folder) => fs.existsSync(folder));
  if (built) return keepInUse(built);

  const root = BUILD_ROOTS.find(isWritable);
  if (root === undefined)
    throw new HostError(`Cannot write to ${BUILD_ROOTS.join(' or ')}. Make one of them writable.`);
  onBuild?.();
  removeOldBuilds(root, /^(nodes|draft)-/);
  const draft = fs.mkdtempSync(join(root, 'draft-'));
  const removeDraft = async (): Promise<void> => fs.rmSync(draft, { recursive: true, force: true });
  const withdraw = onInterrupt(removeDraft);
  try {
    await buildInto(draft);
    fs.chmodSync(draft, 0o755);
    // A rename is all or nothing. It fails if another run has just built the same thing, which is as good.
    await fs.promises.rename(draft, join(root, name)).catch(() => fs.accessSync(join(root, name)));
  } finally {
    withdraw();
    await removeDraft();
  }
  return join(root, name);
}

async function buildInto(folder: string): Promise<void> {
  requireTools(['cc']);
  requireHeaders();
  for (const [name, bytes] of Object.entries(await bundleNodes()))
    fs.writeFileSync(join(folder, name), bytes);
  await compile(join(folder, 'addon.c'), join(folder, 'addon.node'));
  await compile(join(folder, 'preload.c'), join(folder, 'preload.so'));
  const [node, ...args] = launchCommand({ node: process.execPath, programsFolder: folder }, '--compile');
  await promisify(execFile)(node, args, { env: PLAIN_ENVIRONMENT }).catch((error: unknown) => {
    throw new HostError(`Cannot compile the node programs in ${folder}: ${messageOf(error)}`);
  });
}

function requireHeaders(): void {
  const missing = ['node_api.h', 'uv.h'].find((header) => !findHeader(header));
  if (missing)
    throw new HostError(
      `Node's C header ${missing} is not in ${HEADER_FOLDERS.join(' or ')}. Install Node from nodejs.org or conda-forge, ` +
        "or the headers of your system's Node: libnode-dev on Debian and Ubuntu, nodejs-devel on Fedora.",
    );
}

async function compile(source: string, output: string): Promise<void> {
  const includes = HEADER_FOLDERS.flatMap((folder) => ['-I', folder]);
  try {
    await promisify(execFile)('cc', ['-O2', '-Wall', '-shared', '-fPIC', ...includes, '-o', output, source]);
  } catch (error) {
    throw new HostError(
      `${messageOf(error)}\nThe C compiler failed. It needs the C library's headers: libc6-dev on Debian and Ubuntu, glibc-devel on Fedora.`,
    );
  }
}

function isWritable(folder: string): boolean {
  try {
    makeFolder(folder);
    fs.accessSync(folder, fs.constants.W_OK);
    return true;
  } catch {
    return false;
  }
}
