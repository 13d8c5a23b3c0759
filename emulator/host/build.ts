import { execFile } from 'node:child_process';
import * as fs from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { promisify } from 'node:util';
import { onInterrupt } from '../../common/cleanup.ts';
import { HostError, messageOf } from '../../common/errors.ts';
import { makeFolder } from '../../reports/make-folder.ts';
import { bundleNodes, hashOfSources } from './bundle.ts';
import { keepInUse, removeOldBuilds } from './old-builds.ts';
import { launchCommand } from './programs.ts';
import { PROJECT_DIR } from './project.ts';
import { PLAIN_ENVIRONMENT, requireLinux, requireTools } from './tools.ts';

/** The second is for a checkout that this user cannot write to. */
const BUILD_ROOTS = [
  join(PROJECT_DIR, 'build'),
  join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), 'batonnet'),
];

let current: Promise<string> | undefined;

/**
 * The folder with the bundled node programs, the addon and the preload library. It is named for a hash
 * of the sources and built when missing, so a run never uses old code.
 */
export function buildFolder(): Promise<string> {
  return (current ??= findOrBuild());
}

async function findOrBuild(): Promise<string> {
  requireLinux();
  const name = `nodes-${hashOfSources(process.version)}`;
  const built = BUILD_ROOTS.map((root) => join(root, name)).find((folder) => fs.existsSync(folder));
  if (built) return keepInUse(built);

  const root = BUILD_ROOTS.find(isWritable);
  if (root === undefined)
    throw new HostError(`Cannot write to ${BUILD_ROOTS.join(' or ')}. Make one of them writable.`);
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
  const headers = join(dirname(process.execPath), '../include/node');
  if (!fs.existsSync(join(headers, 'node_api.h'))) {
    throw new HostError(
      `Node's C headers are not in ${headers}. Install Node from nodejs.org, or: sudo apt-get install libnode-dev`,
    );
  }
  for (const [name, bytes] of Object.entries(await bundleNodes()))
    fs.writeFileSync(join(folder, name), bytes);
  await compile(join(folder, 'addon.c'), join(folder, 'addon.node'), headers);
  await compile(join(folder, 'preload.c'), join(folder, 'preload.so'), headers);
  const [node, ...args] = launchCommand({ node: process.execPath, programsFolder: folder }, '--compile');
  await promisify(execFile)(node, args, { env: PLAIN_ENVIRONMENT }).catch((error: unknown) => {
    throw new HostError(`Cannot compile the node programs in ${folder}: ${messageOf(error)}`);
  });
}

async function compile(source: string, output: string, headers: string): Promise<void> {
  try {
    await promisify(execFile)('cc', [
      '-O2',
      '-Wall',
      '-shared',
      '-fPIC',
      '-I',
      headers,
      '-o',
      output,
      source,
    ]);
  } catch (error) {
    throw new HostError(
      `${messageOf(error)}\nThe C compiler failed. To mend it: sudo apt-get install build-essential`,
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
