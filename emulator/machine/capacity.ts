import { existsSync, readFileSync } from 'node:fs';
import { totalmem } from 'node:os';
import { join } from 'node:path';
import { HostError } from '../../common/errors.ts';
import { countOf, formatBytes, formatNumber, KB, MB, sum } from '../../common/numbers.ts';
import { threadsFor } from '../../cluster/job/server-threads.ts';
import { hostsOf } from '../../topologies/hosts.ts';
import { servers } from '../../topologies/parts/servers.ts';
import { type BackendGroup, backendsOf, type Topology } from '../../topologies/topology.ts';
import { cgroupsAbove } from '../runtimes/namespaces/hierarchies.ts';
import { sysctlFile } from '../network/sysctls.ts';

// A cluster that is too large would fail in a hundred places at once, and might take the machine with it.
// The needs here are those of an idle cluster, so none that could run is refused.

/** Node's own threads, and the process that has started it. */
const THREADS_A_HOST = 8;
const BYTES_A_HOST = 12 * MB;
const BYTES_A_THREAD = 24 * KB;
const BUSY_OVER_IDLE_BYTES = 3;
/** This process has three pipes to each host's program. */
const DESCRIPTORS_A_HOST = 3;
const OWN_DESCRIPTORS = 32;

/** What the needs leave out. */
const MARGINS = {
  threads: "Leave room for your other programs' threads too.",
  descriptors: 'Leave room for three for each connection too.',
  bytes: 'Under load it takes more.',
};

export interface Limit {
  of: 'threads' | 'descriptors' | 'bytes';
  /** What is left of it. */
  room: number;
  name: string;
  remedy: string;
}

function threadedNodesOf(topology: Topology): BackendGroup[] {
  // With caches, only the origin has a server.
  return backendsOf(topology)
    .slice(0, topology.origin ? 1 : undefined)
    .filter(({ server }) => servers[server].needsThreadPerConnection);
}

function needsOf(topology: Topology): Record<Limit['of'], number> {
  const hosts = hostsOf(topology).length;
  const ofEachApache = threadsFor(topology);
  const serverThreads = sum(
    threadedNodesOf(topology).map(({ processes }) => processes?.start ?? ofEachApache),
  );
  return {
    threads: THREADS_A_HOST * hosts + serverThreads,
    descriptors: DESCRIPTORS_A_HOST * hosts + OWN_DESCRIPTORS,
    bytes: BYTES_A_HOST * hosts + BYTES_A_THREAD * serverThreads,
  };
}

/** The largest part of any of these limits that a cluster may take under load, with so many bytes of files. */
export function shareOfLimits(topology: Topology, limits: Limit[], fileBytes: number): number {
  const idle = needsOf(topology);
  const needs = { ...idle, bytes: BUSY_OVER_IDLE_BYTES * idle.bytes + fileBytes };
  return Math.max(0, ...limits.map(({ of, room }) => needs[of] / Math.max(1, room)));
}

/** Throws if a cluster would pass one of these limits. */
export function checkCapacity(topology: Topology, limits: Limit[]): void {
  const needs = needsOf(topology);
  const passed = limits.find(({ of, room }) => needs[of] > room);
  if (passed === undefined) return;
  const { of, room, name, remedy } = passed;
  const [format, unit] = of === 'bytes' ? [formatBytes, 'of memory'] : [formatNumber, of];
  const threaded = threadedNodesOf(topology);
  const fewerThreads = of !== 'descriptors' && threaded.length > 0 ? ', backends.server: builtin' : '';
  const sizedByUs = threaded.find(({ processes }) => !processes);
  const why =
    fewerThreads && sizedByUs
      ? ` Each ${servers[sizedByUs.server].label} starts ${formatNumber(threadsFor(topology))} threads. That follows the most connections that it may get, so a lower admission limit takes fewer.`
      : '';
  throw new HostError(
    `A cluster of ${countOf(hostsOf(topology).length, 'host')} needs at least ${format(needs[of])} ${unit}, and ${name} leaves room for ` +
      `${format(Math.max(0, room))}. ${remedy} ${MARGINS[of]} Or use fewer hosts${fewerThreads} or the simulator.${why}`,
  );
}

/** The limits on the hosts of every runtime. */
export function machineLimits(): Limit[] {
  const running = Number(/\/(\d+)/.exec(readFileSync('/proc/loadavg', 'utf8'))?.[1] ?? 0);
  return [
    { of: 'bytes', room: totalmem(), name: 'this machine', remedy: 'Use a larger one.' },
    ...['kernel.threads-max', 'kernel.pid_max'].map((name): Limit => ({
      of: 'threads',
      name,
      room: numberIn(sysctlFile(name)) - running,
      remedy: `Raise it: sudo sysctl ${name}=NUMBER.`,
    })),
  ];
}

/** The limits on this process and its children. */
export function inheritedLimits(): Limit[] {
  const table = readFileSync('/proc/self/limits', 'utf8');
  const ulimit = (of: Limit['of'], row: string, flag: string): Limit => ({
    of,
    name: `"ulimit ${flag}"`,
    remedy: 'Raise it.',
    room: Number(new RegExp(`^Max ${row} +(\\d+)`, 'm').exec(table)?.[1] ?? Infinity),
  });
  return [
    {
      of: 'bytes',
      room: machineBytes(),
      name: "this process's cgroup",
      remedy: "Raise its limit: it is systemd's MemoryMax, Slurm's --mem, or a container's --memory.",
    },
    ulimit('descriptors', 'open files', '-n'),
    // The kernel does not hold root to this one.
    ...(process.getuid!() === 0 ? [] : [ulimit('threads', 'processes', '-u')]),
    ...cgroupsAbove('pids')
      .filter((folder) => existsSync(join(folder, 'pids.max')))
      .map((folder): Limit => ({
        of: 'threads',
        name: join(folder, 'pids.max'),
        room: numberIn(join(folder, 'pids.max')) - numberIn(join(folder, 'pids.current')),
        remedy: "Raise it: it is systemd's TasksMax, or a container's --pids-limit.",
      })),
  ];
}

export function machineBytes(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Infinity);
}

/** Infinity if it says "max", or if this kernel has no such file. */
function numberIn(file: string): number {
  const number = existsSync(file) ? Number(readFileSync(file, 'utf8')) : NaN;
  return Number.isNaN(number) ? Infinity : number;
}
