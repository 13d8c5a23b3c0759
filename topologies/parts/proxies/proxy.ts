import type { ExtraProgram } from '../stock-program.ts';

/** A stock load balancer that can do the front-end's work. */
export interface ProxyKind {
  /** What reports and errors call it. */
  label: string;
  /** The values of `frontend.balance` that it takes. The first is the default. */
  balances: readonly string[];
  /** How many times heavier one back-end may be than another. Absent if it takes no weights. */
  heaviestWeight?: number;
  program: ExtraProgram;
  /** Whether it starts other processes, whose CPU time then counts as its own. */
  mayFork: boolean;
  /** The text of its configuration file. */
  config(settings: ProxySettings): string;
  /** They must keep it in the foreground. */
  args(configFile: string): string[];
}

/** Addresses are `IP:PORT`. Times are real: the slowdown is already in them. */
export interface ProxySettings {
  listenAddress: string;
  /** For any files that it must write. */
  folder: string;
  /** A weight is a whole number from 1 to `heaviestWeight`. */
  backends: { address: string; weight: number }[];
  balance: string;
  /** How long to wait for a request's head. */
  headTimeoutMs: number;
  /** Present if back-ends can fail. One is down after `failures` checks in a row. */
  healthCheck?: { intervalMs: number; failures: number };
}
