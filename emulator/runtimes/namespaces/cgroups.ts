import { existsSync, mkdirSync, readdirSync, rmdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, fileProblem, HostError } from '../../../common/errors.ts';
import { type Host, hostsOf } from '../../../topologies/hosts.ts';
import type { Limits, Topology } from '../../../topologies/topology.ts';
import { cpuQuotaOf } from '../cpu-quota.ts';
import { hasEnded, newRunName } from '../owner.ts';
import { quoted } from '../script.ts';
import { type Controller, isKeptFromUser, type Parent, parentFor } from './hierarchies.ts';

const NAME = /^batonnet\.([^.]+)\.\w+$/;
/** A kernel that does not account for swap lacks these. */
const SWAP_FILES = ['memory.memsw.limit_in_bytes', 'memory.swap.max'];
const DELEGATION_REMEDY = `systemd gives users no such controller here, as before its version 252. Run this, and then reboot:
  sudo mkdir -p /etc/systemd/system/user@.service.d
  printf '[Service]\\nDelegate=cpu memory pids\\n' | sudo tee /etc/systemd/system/user@.service.d/delegate.conf
`;
const REMOVE_TRIES = 100;
const REMOVE_PAUSE_MS = 10;

/** Throws if this topology's limits could not be set. The only sure way to know is to set them. */
export async function checkLimits(topology: Topology): Promise<void> {
  const cgroups = new Cgroups();
  try {
    cgroups.limit(hostsOf(topology));
  } finally {
    await cgroups.remove();
  }
}

/** The cgroups of one cluster: for each host with limits, one in each hierarchy. */
export class Cgroups {
  private readonly folders = new Map<string, Set<string>>();

  limit(hosts: Host[]): void {
    const run = newRunName();
    for (const controller of ['cpu', 'memory'] as const) {
      const limited = hosts.filter(({ limits }) => limits?.[controller === 'cpu' ? 'cores' : 'memoryBytes']);
      if (limited.length === 0) continue;
      let parent: Parent | undefined;
      try {
        parent = parentFor(controller);
        removeLeftovers(parent.folder);
        for (const { name, limits } of limited) {
          const folder = join(parent.folder, `batonnet.${run}.${name}`);
          mkdirSync(folder, { recursive: true });
          this.folders.set(name, (this.folders.get(name) ?? new Set<string>()).add(folder));
          for (const [file, value] of settingsFor(controller, parent, limits!)) {
            if (!SWAP_FILES.includes(file) || existsSync(join(folder, file)))
              writeFileSync(join(folder, file), String(value));
          }
        }
      } catch (error) {
        throw refusal(controller, parent, error);
      }
    }
  }

  /** The command that runs another under a host's limits. */
  within(host: string, command: string[]): string[] {
    const joins = [...(this.folders.get(host) ?? [])].map(
      (folder) => `echo $$ > ${quoted(join(folder, 'cgroup.procs'))}; `,
    );
    return joins.length === 0 ? command : ['sh', '-ec', `${joins.join('')}exec "$@"`, 'sh', ...command];
  }

  /** A cgroup that still has a process after a second is left to the next run. */
  async remove(): Promise<void> {
    let left = [...this.folders.values()].flatMap((folders) => [...folders]);
    for (let tries = 0; tries < REMOVE_TRIES; tries++) {
      left = left.filter((folder) => !removeIfEmpty(folder));
      if (left.length === 0) return;
      await sleep(REMOVE_PAUSE_MS);
    }
  }
}

/** Files and their values, in the order in which the kernel takes them. Swap would be a way round the limit. */
function settingsFor(
  controller: Controller,
  { version }: Parent,
  { cores, memoryBytes }: Limits,
): [file: string, value: string | number][] {
  if (controller === 'memory') {
    return Object.entries(
      version === 1
        ? { 'memory.limit_in_bytes': memoryBytes!, 'memory.memsw.limit_in_bytes': memoryBytes! }
        : { 'memory.max': memoryBytes!, 'memory.swap.max': 0 },
    );
  }
  const { quotaUs, periodUs } = cpuQuotaOf(cores!);
  if (version === 2) return [['cpu.max', `${quotaUs} ${periodUs}`]];
  return Object.entries({ 'cpu.cfs_period_us': periodUs, 'cpu.cfs_quota_us': quotaUs });
}

function removeLeftovers(parent: string): void {
  for (const name of readdirSync(parent))
    if (hasEnded(NAME.exec(name)?.[1] ?? '')) removeIfEmpty(join(parent, name));
}

function removeIfEmpty(folder: string): boolean {
  try {
    rmdirSync(folder);
    return true;
  } catch (error) {
    return codeOf(error) === 'ENOENT';
  }
}

function refusal(controller: Controller, parent: Parent | undefined, error: unknown): HostError {
  const problem = `Cannot set limits.${controller}${parent ? ` under ${parent.folder}` : ''}`;
  if (codeOf(error) === 'EINVAL')
    return new HostError(`${problem}: it is more than Batonnet itself may use. Lower it.`);
  const scope = `systemd-run ${process.getuid!() === 0 ? '' : '--user '}--scope -p Delegate=yes`;
  const remedy =
    parent?.version === 1
      ? 'With cgroups v1, run Batonnet as root, and not in a container that lacks --privileged.'
      : `Give Batonnet a cgroup of its own: put "${scope}" right before "batonnet", with no npm or npx between.`;
  const first = isKeptFromUser(controller) ? DELEGATION_REMEDY : '';
  return new HostError(
    `${problem}: ${fileProblem(error)}.\n${first}${remedy} Or use --runtime docker, or remove limits.`,
  );
}
