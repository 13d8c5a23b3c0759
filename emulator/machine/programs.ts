import type { Installation } from '../runtimes/runtime.ts';

/** Each has a main.ts in its folder under nodes/. */
export const PROGRAMS = [
  'client',
  'frontend',
  'dispatcher',
  'backend',
  'cache',
  'origin',
  'dns',
  'monitor',
  'own',
  'tap',
  'delay-line',
  'stager',
  'disks',
] as const;
export type ProgramName = (typeof PROGRAMS)[number];

const NODE_FLAGS = [
  // Many small processes share few cores, so helper threads for garbage collection cost more than they save.
  '--single-threaded-gc',
  // It would stop every host at once to tidy its heap, eight seconds into a quiet run.
  '--no-memory-reducer',
];

/** The command that runs a bundled program, or that compiles them all. */
export function launchCommand(
  { node, programsFolder }: Pick<Installation, 'node' | 'programsFolder'>,
  program: ProgramName | '--compile',
): string[] {
  return [node, ...NODE_FLAGS, `${programsFolder}/launch.cjs`, program];
}
