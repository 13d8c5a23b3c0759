import type { MachineSpec } from '../hardware/backend-machine.ts';
import type { Costs, CpuSpeed } from '../hardware/costs.ts';
import type { Thresholds } from '../policies/policy.ts';
import type { HotSpec } from '../traces/hot.ts';
import type { ZipfSpec } from '../traces/zipf.ts';

/** One point of an experiment, resolved: every default is filled in, and every unit is in the name. */
export interface Topology {
  name: string;
  engine: 'emulate' | 'simulate';
  architecture: 'frontend';
  policy: PolicySpec;
  mechanism: 'handoff' | 'relay';
  communication: 'slow';
  hardware: Hardware;
  slowdown: number | 'auto';
  seed: number;
  /** How many seeds, from `seed` on, the point is run with. */
  repeat: number;
  clients: Clients;
  frontend: Frontend;
  backends: BackendGroup[];
  workload?: WorkloadSpec;
}

export interface PolicySpec {
  /** For a user's policy, its file's name. */
  name: string;
  options: Thresholds & Record<string, number>;
  stalenessMs: number;
  /** A user's policy, and the options that are its own. */
  module?: { path: string; options: Record<string, unknown> };
}

export interface Hardware {
  base: string;
  /** Absent when nothing is modelled. */
  costs?: Costs;
}

/** The cable between a host and a switch. Each value holds for each direction. */
export interface Link {
  /** Absent when the rate is not limited. */
  bitsPerSecond?: number;
  delayMs: number;
  jitterMs: number;
  loss: number;
  queuePackets: number;
}

export interface Clients {
  count: number;
  /** Of all client hosts together. */
  connections: number;
  link?: Link;
}

export interface Frontend {
  cpuSpeed: CpuSpeed;
  /** How many requests may wait for admission. */
  queue: number;
  headTimeoutMs: number;
  link?: Link;
  internalLink?: Link;
}

export interface BackendGroup extends MachineSpec {
  count: number;
  server: 'apache';
  weight: number;
  /** Whether the back-ends pool their caches in a global memory system. */
  gms: boolean;
  link?: Link;
  internalLink?: Link;
  docroot?: string;
}

export type WorkloadSource = { trace: string } | { zipf: ZipfSpec } | { preset: string };

export interface WorkloadSpec {
  source: WorkloadSource;
  hot?: HotSpec;
  protocol: 'http/1.0';
  warmup: { requests: number } | { share: number };
  /** Present if the emulator takes its state from a simulated warm-up. */
  warmupEngine?: 'simulate';
  requests?: number;
  durationMs?: number;
  /** Present for an open loop. */
  requestsPerSecond?: number;
  timeoutMs: number;
}

/** Each back-end's group, by node number. */
export function backendsOf({ backends }: Pick<Topology, 'backends'>): BackendGroup[] {
  return backends.flatMap((group) => new Array<BackendGroup>(group.count).fill(group));
}

/** Every link that the topology shapes. */
export function linksOf({ clients, frontend, backends }: Topology): Link[] {
  const links = [frontend, ...backends].flatMap(({ link, internalLink }) => [link, internalLink]);
  return [clients.link, ...links].filter((link) => link !== undefined);
}

/** Whether a link delays or loses packets, as opposed to only limiting their rate. */
export function isImpaired(link: Link | undefined): link is Link {
  return link !== undefined && (link.delayMs > 0 || link.loss > 0);
}
