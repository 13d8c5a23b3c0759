import { spawn, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { HostError } from '../common/errors.ts';
import { printableName } from '../common/text.ts';
import { failureOf, processOf } from '../emulator/runtimes/process.ts';

/** Its partition, account and time limit come from Slurm's own SBATCH_ variables. */
export interface SlurmJob {
  name: string;
  /** For the shell, in the current folder. */
  command: string;
  logFolder: string;
  /** Makes it an array, with tasks numbered from 1. */
  tasks?: number;
  isExclusive?: boolean;
  /** It starts when this job has ended, however that ended. */
  after?: string;
}

export function requireSlurm(): void {
  if (spawnSync('sbatch', ['--version']).status === 0) return;
  throw new HostError(
    "Cannot run sbatch. Use --slurm on a cluster's login node, or split the sweep yourself with --shard.",
  );
}

/** Returns the job's number. With `waits`, it does so when the job has ended. */
export async function submit(
  { name, command, logFolder, tasks, isExclusive, after }: SlurmJob,
  { waits = false } = {},
): Promise<string> {
  const flags = [
    '--parsable',
    `--job-name=${printableName(name)}`,
    `--output=${join(logFolder.replaceAll('%', '%%'), tasks ? '%a.log' : 'merge.log')}`,
    ...(tasks ? [`--array=1-${tasks}`] : []),
    ...(isExclusive ? ['--exclusive'] : []),
    ...(after ? [`--dependency=afterany:${after}`] : []),
    ...(waits ? ['--wait'] : []),
  ];
  const sbatch = processOf(spawn('sbatch', flags));
  sbatch.stdin.end(`#!/bin/sh\nexec ${command}\n`);
  const [printed, complaint] = await Promise.all([text(sbatch.stdout), failureOf(sbatch)]);
  // With --wait, sbatch also fails if the job does. It has then printed the number.
  const number = /^\d+/m.exec(printed)?.[0];
  if (number === undefined) throw new HostError(`Slurm did not take the job: ${complaint ?? printed}`);
  return number;
}
