import type { Admissible } from '../../policies/admission/controller.ts';
import type { Batch, Choice } from '../../policies/policy.ts';
import type { Cache } from '../../policies/replacement/cache.ts';
import type { Host } from '../../topologies/hosts.ts';
import type { Counters, Sample } from '../counters/counters.ts';
import type { Membership } from '../faults/membership.ts';
import type { Activity, BackendMachine } from '../hardware/backend-machine.ts';
import type { NodeCpu } from '../hardware/node-cpu.ts';
import type { Timeline } from '../hardware/timeline.ts';
import type { EnginePort } from '../port.ts';
import type { PolicySetup } from './policy.ts';

/** What an engine gives to one node of the cluster. */
export interface NodeSetup extends PolicySetup {
  host: Host;
  /** By node. */
  backends: Host[];
  /** The front-ends, or the dispatcher. */
  centralDeciders: Host[];
  timeline: Timeline;
  port: EnginePort;
  /** Absent if its work costs no modelled time. */
  cpu?: NodeCpu;
  /** These two are present on a back-end with modelled hardware. */
  machine?: BackendMachine;
  cache?: Cache;
  /** Present on a back-end with the user's own server. It counts in place of the machine. */
  activity?: Activity;
  /** Present if hosts can fail. */
  membership?: Membership;
  /** By node: the load beyond which requests wait for a real server's threads. */
  threadLimits?: number[];
}

/** A request that waits to be given its node. */
export interface Undecided extends Admissible {
  /** Its number in messages. Under handoff, that goes on to name its connection. */
  readonly ticket: number;
  /** Whether nobody waits for its answer any more. */
  readonly isOver: boolean;
}

/** The "decide" step. */
export interface Decider {
  /** Comes to the request's `sendTo` or `refuse`, now or later. */
  decide(request: Undecided): void;
  /** A request that it has given a node is over. `ok` is false if the node gave no whole reply. */
  release(request: Undecided, ok: boolean): void;
  /** For later requests of a connection that has been handed off. */
  decideBatch(ticket: number, batch: Batch, then: (choices: Choice[]) => void): void;
  /** All of a batch that was partly fetched from other nodes has been answered. */
  endBatch(ticket: number): void;
  /** How many requests it holds back, if it ever does. */
  readonly waitingCount?: number;
  counters?(): Counters;
  /** The loads that it counts itself, by host name. */
  loads?(): Sample['loads'];
}
