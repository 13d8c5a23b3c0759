import { lstatSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onInterrupt } from '../../common/cleanup.ts';
import { codeOf, fileProblem, HostError } from '../../common/errors.ts';
import type { Cluster } from '../../emulator/cluster.ts';
import { hasEnded, isRunning, newRunName } from '../../emulator/runtimes/owner.ts';
import type { AttachPoint } from '../../emulator/runtimes/runtime.ts';
import { writeWhole } from '../../reports/folder/write.ts';

// Each running shell leaves a file, by which `attach` finds its hosts.

export interface RunningShell {
  name: string;
  pid: number;
  runtime: string;
  attachPoints: AttachPoint[];
}

/** The name of this shell's file. It also clears away those of shells that have ended. */
export function newShellFile(): string {
  return join(tidyFolder(), `${newRunName()}.json`);
}

/** Returns the function that removes the file. */
export function registerShell(
  file: string,
  { topology, hosts, sandbox }: Cluster,
  runtime: string,
): () => void {
  const attachPoints = hosts.map(({ name }) => sandbox.attachPointOf(name));
  writeWhole(
    file,
    JSON.stringify({ name: topology.name, pid: process.pid, runtime, attachPoints } satisfies RunningShell),
  );
  const remove = (): void => rmSync(file, { force: true });
  onInterrupt(async () => remove());
  return remove;
}

/** Only those that certainly run, as the process numbers in any other file may now be another cluster's. */
export function runningShells(): RunningShell[] {
  const folder = tidyFolder();
  return readdirSync(folder)
    .filter((name) => name.endsWith('.json') && isRunning(ownerOf(name)))
    .flatMap((name) => {
      try {
        return [JSON.parse(readFileSync(join(folder, name), 'utf8'))];
      } catch (error) {
        if (codeOf(error) === 'ENOENT') return []; // that shell is just ending
        throw error;
      }
    });
}

/** A file stays behind only if the shell's tether was killed too, or the machine went down. */
function tidyFolder(): string {
  const folder = ownFolder();
  for (const name of readdirSync(folder))
    if (hasEnded(ownerOf(name))) rmSync(join(folder, name), { force: true });
  return folder;
}

function ownerOf(fileName: string): string {
  return fileName.split('.')[0];
}

/** The files hold commands that we will run, so nobody else may be able to write there. */
function ownFolder(): string {
  const user = process.getuid?.();
  const folder = join(tmpdir(), `batonnet-shells-${user}`);
  const refuse = (why: string): never => {
    throw new HostError(`Cannot use ${folder}: ${why}. Set TMPDIR to a folder of your own.`);
  };
  try {
    mkdirSync(folder, { recursive: true, mode: 0o700 });
  } catch (error) {
    refuse(fileProblem(error));
  }
  const stats = lstatSync(folder);
  return stats.isDirectory() && stats.uid === user && (stats.mode & 0o077) === 0
    ? folder
    : refuse('it is not yours alone');
}
