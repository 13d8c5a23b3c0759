import { availableParallelism, cpus, release, totalmem, type } from 'node:os';
import { VERSION } from '../emulator/machine/project.ts';
import { runtimes } from '../emulator/runtimes/registry.ts';
import { pinnedSysctls } from '../emulator/network/sysctls.ts';
import type { Machine } from '../reports/results.ts';

/** What a reader needs to know of this machine to repeat a run. `runtime` is absent if nothing is emulated. */
export async function describeMachine(
  runtime: string | undefined,
  versions: Record<string, string>,
): Promise<Machine> {
  const machine = {
    versions: { batonnet: VERSION, node: process.versions.node },
    kernel: `${type()} ${release()}`,
    cpu: cpus()[0]?.model ?? process.arch,
    cores: availableParallelism(),
    memoryBytes: totalmem(),
  };
  // With no time in them, simulated results are the same file whenever they are made.
  if (runtime === undefined) return machine;
  return {
    ...machine,
    versions: { ...machine.versions, ...versions },
    startedAt: new Date().toISOString(),
    runtime,
    sysctls: pinnedSysctls(await (await runtimes[runtime]()).hiddenSysctls()),
  };
}
