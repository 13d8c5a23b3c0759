import { InputError } from '../../common/errors.ts';
import type { Cluster } from '../../emulator/cluster.ts';
import { applyFault } from '../../emulator/run/faults.ts';
import type { Output } from '../../emulator/runtimes/runtime.ts';
import type { Variables } from '../../emulator/runtimes/tether.ts';
import { Condition } from '../../topologies/conditions.ts';
import { whyNeverOn } from '../../topologies/rules/fault-rules.ts';
import { type Host, trunksOf } from '../../topologies/hosts.ts';
import type { Fault } from '../../topologies/topology.ts';
import type { Workload } from '../../traces/workload.ts';
import { hostNamed } from './host-named.ts';
import { Load } from './load.ts';

export interface Console {
  /** For a command's answer. */
  print(text: string): void;
  /** For notes and errors. */
  tell(text: string): void;
  /** Where hosts' commands print. */
  output: Output;
  hasTerminal: boolean;
  /** For the environment of commands on this machine, so that they end with the shell as those on hosts do. */
  variables: Variables;
}

/** One of the shell's commands. It throws an InputError if it cannot be done. */
export interface Command {
  /** What follows its name. */
  usage: string;
  help: string;
  /** The most words that may follow it, and what they may be. */
  mostWords: number;
  words?(session: Session): string[];
  run(session: Session, words: string[], signal: AbortSignal): void | Promise<void>;
}

/** A running cluster, and what the shell has done to it. */
export class Session {
  readonly conditions: Map<string, Condition>;
  readonly trunks: (ReturnType<typeof trunksOf>[number] & { isCut?: boolean })[];
  readonly load: Load;
  /** Set once the user has asked to leave. */
  exitStatus: number | undefined;

  constructor(
    readonly cluster: Cluster,
    readonly workload: Workload,
    readonly console: Console,
  ) {
    this.conditions = new Map(
      cluster.hosts.map((host) => [host.name, new Condition(host, cluster.topology)]),
    );
    this.trunks = trunksOf(cluster.topology);
    this.load = new Load(cluster, workload, this.conditions, console.tell);
  }

  get hostNames(): string[] {
    return [...this.conditions.keys()];
  }

  get switchNames(): string[] {
    return ['external', 'internal', ...(this.cluster.topology.switches ?? [])];
  }

  host(name: string | undefined): Host {
    return hostNamed(name, this.cluster.hosts);
  }

  async fault(kind: Fault['kind'], name: string | undefined, network?: Fault['network']): Promise<void> {
    const host = this.host(name);
    const condition = this.conditions.get(host.name)!;
    const fault = { atMs: 0, kind, host: host.name, network };
    const problem = whyNeverOn(host, fault, this.cluster.topology) ?? condition.copy().apply(fault);
    if (problem !== undefined) throw new InputError(`Cannot ${kind} ${name}: ${problem}`);
    await applyFault(this.cluster, condition, fault);
  }
}
