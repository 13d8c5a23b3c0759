import { existsSync, mkdirSync, readdirSync, rmdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, fileProblem, HostError } from '../../../common/errors.ts';
import type { Cgroup, StorageCgroups } from '../../../nodes/protocol/storage-plan.ts';
import { type Host, hostsOf } from '../../../topologies/hosts.ts';
import { backendsOf, type Limits, type Topology } from '../../../topologies/topology.ts';
import { cpuQuotaOf } from '../cpu-quota.ts';
import { hasEnded, newRunName } from '../owner.ts';
import { quoted } from '../script.ts';
import { type Controller, isKeptFromUser, parentFor } from './hierarchies.ts';

const NAME = /^batonnet\.([^.]+)\.\w+$/;
/** A kernel that does not account for swap lacks these. */
const SWAP_FILES = ['memory.memsw.limit_in_bytes', 'memory.swap.max'];
const DELEGATION_REMEDY = `systemd gives users no such controller here, as before its version 252. Run this, and then reboot:
  sudo mkdir -p /etc/systemd/system/user@.service.d
  printf '[Service]\\nDelegate=cpu memory pids\\n' | sudo tee /etc/systemd/system/user@.service.d/delegate.conf
`;
const STORAGE_KEY = 'backends.storage: real';
const CHILDREN = ['agent', 'server'];
/** By version. To make room, Linux must evict files, and neither swap the server out nor kill it. */
const CACHE_SETTINGS = {
  1: { 'memory.swappiness': 0, 'memory.oom_control': 1 },
  2: { 'memory.swap.max': 0 },
};
const REMOVE_TRIES = 100;
const REMOVE_PAUSE_MS = 10;

type Setting = [file: string, value: string | number];

/** Throws if this topology's limits could not be set. The only sure way to know is to set them. */
export async function checkLimits(topology: Topology): Promise<void> {
  const cgroups = new Cgroups();
  try {
    cgroups.create(topology);
  } finally {
    await cgroups.remove();
  }
}

/**
 * The cgroups of one cluster: for each host with limits, one in each hierarchy. That of a host with real storage has two
 * children, so that only its server is held to the cache and the throttle.
 */
export class Cgroups {
  /** Those of the hosts themselves. */
  private readonly made = new Set<string>();
  /** By host: those that its programs start in. */
  private readonly folders = new Map<string, Set<string>>();
  private readonly servers = new Map<string, Partial<StorageCgroups>>();

  create(topology: Topology): void {
    const run = newRunName();
    const groups = backendsOf(topology);
    const hasStorage = ({ role, index }: Host): boolean =>
      role === 'backend' && groups[index].storage === 'real';
    for (const controller of ['cpu', 'memory', 'io'] as const) {
      const hosts = hostsOf(topology).filter(
        (host) => isLimited(host, controller) || (controller !== 'cpu' && hasStorage(host)),
      );
      if (hosts.length === 0) continue;
      let parent: Cgroup | undefined;
      try {
        parent = parentFor(controller);
        removeLeftovers(parent.folder);
        for (const host of hosts) {
          const own = { ...parent, folder: join(parent.folder, `batonnet.${run}.${host.name}`) };
          mkdirSync(own.folder, { recursive: true });
          this.made.add(own.folder);
          if (isLimited(host, controller)) write(own, settingsFor(controller, own, host.limits!));
          const start = hasStorage(host) ? this.divide(own, host.name, controller) : own.folder;
          this.folders.set(host.name, (this.folders.get(host.name) ?? new Set<string>()).add(start));
        }
      } catch (error) {
        const key = hosts.some((host) => isLimited(host, controller)) ? `limits.${controller}` : STORAGE_KEY;
        throw refusal(key, controller, parent, error);
      }
    }
  }

  ofServerOn(host: string): StorageCgroups {
    return this.servers.get(host) as StorageCgroups;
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
    let left = [...this.made];
    for (let tries = 0; tries < REMOVE_TRIES; tries++) {
      left = left.filter((folder) => !removeIfEmpty(folder));
      if (left.length === 0) return;
      await sleep(REMOVE_PAUSE_MS);
    }
  }

  /** Makes the two children of a host with real storage, and gives the one for all but its server. */
  private divide({ version, folder }: Cgroup, host: string, controller: Controller): string {
    for (const child of CHILDREN) mkdirSync(join(folder, child), { recursive: true });
    const [agent, server] = CHILDREN.map((child) => ({ version, folder: join(folder, child) }));
    if (controller === 'cpu') return agent.folder;
    if (version === 2) writeFileSync(join(folder, 'cgroup.subtree_control'), `+${controller}`);
    if (controller === 'memory') write(server, Object.entries(CACHE_SETTINGS[version]));
    this.servers.set(host, { ...this.servers.get(host), [controller]: server });
    return agent.folder;
  }
}

function isLimited({ limits }: Host, controller: Controller): boolean {
  return { cpu: limits?.cores, memory: limits?.memoryBytes, io: undefined }[controller] !== undefined;
}

function write({ folder }: Cgroup, settings: Setting[]): void {
  for (const [file, value] of settings) {
    if (!SWAP_FILES.includes(file) || existsSync(join(folder, file)))
      writeFileSync(join(folder, file), String(value));
  }
}

/** Files and their values, in the order in which the kernel takes them. Swap would be a way round the limit. */
function settingsFor(controller: Controller, { version }: Cgroup, { cores, memoryBytes }: Limits): Setting[] {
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
    for (const child of CHILDREN) if (existsSync(join(folder, child))) rmdirSync(join(folder, child));
    rmdirSync(folder);
    return true;
  } catch (error) {
    return codeOf(error) === 'ENOENT';
  }
}

function refusal(key: string, controller: Controller, parent: Cgroup | undefined, error: unknown): HostError {
  const problem = `Cannot set ${key}${parent ? ` under ${parent.folder}` : ''}`;
  if (codeOf(error) === 'EINVAL')
    return new HostError(`${problem}: it is more than Batonnet itself may use. Lower it.`);
  const scope = `systemd-run ${process.getuid!() === 0 ? '' : '--user '}--scope -p Delegate=yes`;
  const remedy =
    parent?.version === 1
      ? 'With cgroups v1, run Batonnet as root, and not in a container that lacks --privileged.'
      : `Give Batonnet a cgroup of its own: put "${scope}" right before "batonnet", with no npm or npx between.`;
  const first = isKeptFromUser(controller) ? DELEGATION_REMEDY : '';
  const instead =
    key === STORAGE_KEY ? 'Or use storage: modelled.' : 'Or use --runtime docker, or remove limits.';
  return new HostError(`${problem}: ${fileProblem(error)}.\n${first}${remedy} ${instead}`);
}
