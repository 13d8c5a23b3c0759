import type { LogOptions } from '../../traces/specs.ts';
import type { FigureSpec } from '../resolved.ts';

// A topology as a file has it, for programs that build one. docs/topology.md explains the keys.

type Size = `${number}${'B' | 'KB' | 'MB' | 'GB' | 'TB'}` | 0;
type Time = `${number}${'us' | 'ms' | 's' | 'min' | 'h'}` | 0;
type Share = `${number}%` | 0;
type Profile = 'lard-1998' | 'press-2001';
type Nics = string | string[] | boolean;
type Speed = number | 'unlimited';

export interface TopologyFile {
  version?: 1;
  name?: string;
  engine?: 'emulate' | 'simulate' | 'model';
  architecture?: 'frontend' | 'distributed' | 'dispatcher' | 'caches';
  policy?: string | PolicyKeys;
  mechanism?: 'handoff' | 'relay';
  communication?: 'slow' | 'fast';
  hardware?: Profile | 'native' | { base?: Profile; [cost: string]: unknown };
  slowdown?: number | 'auto';
  seed?: number;
  repeat?: number;
  clients?: {
    count?: number;
    connections?: number | 'auto';
    ports?: number;
    switch?: string;
    link?: LinkKeys;
    limits?: LimitKeys;
  };
  frontend?: {
    cpuSpeed?: Speed;
    queue?: number;
    headTimeout?: Time;
    forwarder?: 'userspace' | 'kernel';
    standby?: boolean;
    proxy?: 'haproxy';
    balance?: string;
    command?: string;
    link?: LinkKeys;
    internalLink?: LinkKeys;
    limits?: LimitKeys;
  };
  dispatcher?: { cpuSpeed?: Speed; queue?: number; internalLink?: LinkKeys; limits?: LimitKeys };
  backends?: BackendKeys | BackendKeys[];
  origin?: { link?: LinkKeys; limits?: LimitKeys };
  hosts?: { name: string; switch?: string; link?: LinkKeys; internalLink?: LinkKeys; command?: string }[];
  switches?: string[];
  links?: ({ between: [string, string] } & LinkKeys)[];
  failures?: boolean | { probability?: number; repair?: number };
  workload?: WorkloadKeys;
  persistent?: 'single' | 'rehandoff' | 'forward';
  faults?: FaultKeys[];
  heartbeat?: { interval?: Time; timeout?: Time; patience?: Time; mapInterval?: Time };
  timeline?: Time | 'auto' | 'none';
  capture?: Nics | { nics: Nics; snaplen?: Size; largest?: Size };
  monitor?: boolean | { interval?: Time; timeout?: Time; counters?: boolean; alert?: string };
  figures?: FigureKeys[];
  /** Values for any key, by its dotted path; or named cases, each with the keys that it changes. */
  sweep?: Record<string, unknown[] | Record<string, Record<string, unknown>>>;
}

export interface FigureKeys extends Partial<Omit<FigureSpec, 'series'>> {
  series?: string | string[];
}

export interface PolicyKeys {
  name?: string;
  module?: string;
  options?: Record<string, unknown>;
  tLow?: number;
  tHigh?: number;
  delayBound?: Time;
  serviceTime?: Time;
  staleness?: Time;
  loadStep?: number;
  /** The options of the named policy. */
  [option: string]: unknown;
}

export interface LinkKeys {
  rate?: `${number}${'bit' | 'kbit' | 'Mbit' | 'Gbit'}`;
  delay?: Time;
  jitter?: Time;
  loss?: Share;
  queue?: number;
}

/** It has `at`, and one of the keys that name a host. */
export interface FaultKeys {
  at: Time;
  crash?: string;
  stop?: string;
  restart?: string;
  add?: string;
  drain?: string;
  cut?: string;
  restore?: string;
  reshape?: string;
  network?: 'external' | 'internal';
  link?: LinkKeys;
  internalLink?: LinkKeys;
}

export interface LimitKeys {
  cpu?: number;
  memory?: Size;
}

export interface BackendKeys {
  count?: number;
  server?: 'apache' | 'nginx' | 'builtin';
  weight?: number;
  gms?: boolean;
  cache?: Size;
  totalCache?: Size;
  replacement?: 'gds' | 'lru';
  largestCached?: Size;
  cpuSpeed?: Speed;
  disks?: number;
  link?: LinkKeys;
  internalLink?: LinkKeys;
  docroot?: string;
  accessLog?: boolean;
  region?: string;
  processes?: { start?: number; minSpare?: number; maxSpare?: number; max?: number };
  sockets?: number;
  backlog?: number;
  limits?: LimitKeys;
}

export interface WorkloadKeys {
  trace?: string | string[];
  format?: string;
  columns?: LogOptions['columns'];
  timeFormat?: LogOptions['timeFormat'];
  defaultSize?: Size;
  maxMalformed?: Share;
  preset?: string;
  scale?: number;
  zipf?: { files?: number; alpha?: number; size?: Size };
  analytic?: { size: Size; hitRatio: Share };
  hot?: { targets?: number; share: Share; size?: Size };
  protocol?: 'http/1.0' | 'http/1.1';
  grouping?: { connectionGap?: Time; batchGap?: Time; mostRequests?: number };
  pages?: { objects?: number; perConnection?: number };
  warmup?: number | Share;
  warmupEngine?: 'emulate' | 'simulate';
  requests?: number;
  duration?: Time;
  rate?: `${number}${'/s' | '/min'}`;
  timing?: 'none' | 'recorded';
  speed?: number;
  timeout?: Time;
}
