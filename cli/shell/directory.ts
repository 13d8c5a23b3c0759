import { lstatSync, mkdirSync, readdirSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onInterrupt } from '../../common/cleanup.ts';
import { fileProblem, HostError } from '../../common/errors.ts';
import type { Cluster } from '../../emulator/cluster.ts';
import { hasEnded, newRunName } from '../../emulator/runtimes/owner.ts';
import type { AttachPoint } from '../../emulator/runtimes/runtime.ts';
import { writeWhole } from '../../reports/folder/files.ts';

// Each running shell leaves a file, by which `attach` finds its hosts.

export interface RunningShell {
  name: string;
  pid: number;
  runtime: string;
  attachPoints: AttachPoint[];
}

/** Returns the function that removes the file. */
export function registerShell({ topology, hosts, sandbox }: Cluster, runtime: string): () => void {
  const file = join(ownFolder(), `${newRunName()}.json`);
  const attachPoints = hosts.map(({ name }) => sandbox.attachPointOf(name));
  writeWhole(
    file,
    JSON.stringify({ name: topology.name, pid: process.pid, runtime, attachPoints } satisfies RunningShell),
  );
  const remove = (): void => rmSync(file, { force: true });
  onInterrupt(async () => remove());
  return remove;
}

export function runningShells(): RunningShell[] {
  const folder = ownFolder();
  return readdirSync(folder)
    .filter((name) => name.endsWith('.json'))
    .flatMap((name) => {
      if (!hasEnded(name.replace('.json', ''))) return [JSON.parse(readFileSync(join(folder, name), 'utf8'))];
      rmSync(join(folder, name), { force: true });
      return [];
    });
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
