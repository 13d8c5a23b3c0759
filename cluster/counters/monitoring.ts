// What the monitor reports, of a capture, an interface or an emulated run. docs/monitor.md has the definitions.

export interface MonitorReport {
  packets: number;
  /** TCP. */
  connections: number;
  /** HTTP/1. Responses leave out interim ones, such as 100 Continue. */
  requests: number;
  responses: number;
  timeouts: number;
  /** How many responses had each status. */
  statuses: Record<string, number>;
  /** Times count from here. Null if there was no packet. */
  startedAt: string | null;
  seconds: number;
  /** The length of each step of the series but the last. */
  intervalSeconds: number;
  series: MonitorStep[];
  /** Each server's first state, and each change of it, in order. */
  states: StateChange[];
  oddities: Oddities;
  warnings: string[];
}

/** The indices of section 3.3.2 of the ENMA paper, over all web servers that were seen. */
export interface MonitorStep {
  /** The step's end. */
  seconds: number;
  arrivals: number;
  processed: number;
  requests: number;
  responses: number;
  timeouts: number;
  /** Connections a second. */
  arrivalRate: number;
  processedRate: number;
  /** Open at the step's end. */
  concurrent: number;
  /** Of whole frames, to the servers and from them. */
  inBytesPerSecond: number;
  outBytesPerSecond: number;
  /** From a request's last byte to its response's first. Null if there was none. */
  responseMs: Spread | null;
  /** From a response's first byte to its last. */
  transferMs: Spread | null;
}

export interface Spread {
  mean: number;
  max: number;
}

export type Cause = 'sockets' | 'processes' | 'capacity' | 'unknown' | 'restart' | 'crash';

export interface StateChange {
  /** When the first signs came, and when the monitor was sure. */
  seconds: number;
  noticedSeconds: number;
  server: string;
  state: 'running' | 'saturated' | 'stopped';
  /** Null while it is running. */
  cause: Cause | null;
  evidence: string;
  /** What else would look the same. Null if nothing is known to. */
  doubt: string | null;
  remedy: string | null;
  /** Whether the host's own counters had a part in it. */
  usedCounters: boolean;
}

export type Oddities = Record<
  // Packets.
  | 'notTcp'
  | 'damaged'
  | 'fragments'
  | 'truncated'
  | 'retransmitted'
  | 'reordered'
  | 'backInTime'
  // Holes in a stream that the capture never filled.
  | 'gaps'
  // Connections.
  | 'midStream'
  | 'oneSided'
  | 'notHttp',
  number
>;

/** What the hosts behind a server's address say of the last second. Where there are several, each is the worst. */
export interface HostFacts {
  /** The share of the time that it was in use. */
  cpu: number;
  disk: number;
  link?: number;
  /** Connections that no server process has taken yet. */
  waiting: number;
  /** Present with prefork Apache. */
  processes?: number;
  mostProcesses?: number;
  /** Present if it has lately dropped SYNs: at which of its limits. */
  reached?: { limit: 'sockets' | 'backlog'; most: number };
}

/** An emulated cluster as it is now. Rates are of about the last second, and a value that is not known is absent. */
export interface LiveUpdate {
  /** Emulated time, warm-up included. */
  seconds: number;
  /** Whether it is the first of its cluster. Each point, seed and attempt has its own. */
  isFirst: boolean;
  throughput: number;
  errorRate: number;
  nodes: NodeUpdate[];
  monitor?: MonitorReport;
}

export interface NodeUpdate {
  name: string;
  throughput?: number;
  /** Connections, as the policy counts them. */
  load?: number;
  hitRatio?: number;
  cpu: number;
  disk?: number;
  /** Of its fuller link, if one has a rate. */
  link?: number;
  cpuQueue?: number;
  diskQueue?: number;
  /** For admission, or for a server's process or thread. */
  waiting?: number;
  processes?: number;
}
