// A topology as a file has it, for programs that build one. docs/topology.md explains the keys.

type Size = `${number}${'B' | 'KB' | 'MB' | 'GB'}` | 0;
type Time = `${number}${'us' | 'ms' | 's' | 'min' | 'h'}` | 0;
type Share = `${number}%` | 0;
type Speed = number | 'unlimited';

export interface TopologyFile {
  version?: 1;
  name?: string;
  engine?: 'emulate' | 'simulate';
  architecture?: 'frontend';
  policy?: string | PolicyKeys;
  mechanism?: 'handoff' | 'relay';
  communication?: 'slow';
  hardware?:
    'lard-1998' | 'native' | { base?: 'lard-1998'; block?: Size; [cost: string]: string | 0 | undefined };
  slowdown?: number | 'auto';
  seed?: number;
  repeat?: number;
  clients?: { count?: number; connections?: number | 'auto'; link?: LinkKeys };
  frontend?: {
    cpuSpeed?: Speed;
    queue?: number;
    headTimeout?: Time;
    link?: LinkKeys;
    internalLink?: LinkKeys;
  };
  backends?: BackendKeys | BackendKeys[];
  workload?: WorkloadKeys;
  /** Values for any key, by its dotted path. */
  sweep?: Record<string, unknown[]>;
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

export interface BackendKeys {
  count?: number;
  server?: 'apache';
  weight?: number;
  gms?: boolean;
  cache?: Size;
  replacement?: 'gds' | 'lru';
  largestCached?: Size;
  cpuSpeed?: Speed;
  disks?: number;
  link?: LinkKeys;
  internalLink?: LinkKeys;
  docroot?: string;
}

export interface WorkloadKeys {
  trace?: string;
  preset?: string;
  zipf?: { files?: number; alpha?: number; size?: Size };
  hot?: { targets?: number; share: Share; size?: Size };
  protocol?: 'http/1.0';
  warmup?: number | Share;
  warmupEngine?: 'emulate' | 'simulate';
  requests?: number;
  duration?: Time;
  rate?: `${number}${'/s' | '/min'}`;
  timeout?: Time;
}
