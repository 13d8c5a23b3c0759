import { spawnSync } from 'node:child_process';
import { availableParallelism, cpus, release, totalmem, type } from 'node:os';
import { apacheInstall } from '../nodes/backend/apache-install.ts';
import type { Machine } from '../reports/results.ts';
import { VERSION } from './host/project.ts';
import { PINNED_SYSCTLS } from './sysctls.ts';

/** What a reader needs to know of this machine to repeat a run. `runtime` is absent if nothing is emulated. */
export function describeMachine(runtime: string | undefined): Machine {
  const machine = {
    versions: { batonnet: VERSION, node: process.versions.node },
    kernel: `${type()} ${release()}`,
    cpu: cpus()[0]?.model ?? process.arch,
    cores: availableParallelism(),
    memoryBytes: totalmem(),
  };
  if (runtime === undefined) return machine;
  return {
    ...machine,
    versions: { ...machine.versions, apache: apacheVersion() },
    runtime,
    sysctls: PINNED_SYSCTLS,
  };
}

export function apacheVersion(): string {
  const { stdout } = spawnSync(apacheInstall.program, ['-v'], { encoding: 'utf8' });
  return /Apache\/(\S+)/.exec(stdout ?? '')?.[1] ?? 'unknown';
}
