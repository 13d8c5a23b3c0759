import { spawnSync } from 'node:child_process';

/** Gives what a program prints, or throws its complaint. */
export function run(program: string, ...args: string[]): string {
  const { error, status, stdout, stderr } = spawnSync(program, args, { encoding: 'utf8' });
  if (error || status !== 0) throw new Error(error?.message ?? (stderr.trim() || `${program} failed`));
  return stdout;
}
