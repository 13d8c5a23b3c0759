import { Queue } from '../common/queue.ts';
import type { Cluster, Policy, Thresholds } from './policy.ts';

/** A node counts as idle while its load is under this share of tLow (LARD paper, section 3.3). */
const IDLE_SHARE_OF_T_LOW = 0.4;

/** S, the most connections that all back-ends together may hold (LARD paper, section 2.4). */
export function admissionLimit(nodeCount: number, { tLow, tHigh }: Thresholds): number {
  return Math.max(1, (nodeCount - 1) * tHigh + tLow - 1);
}

export interface Dispatchable {
  readonly target: number;
  /** Takes the request to the node. Whoever does so must call `release` when the node is done with it. */
  sendTo(node: number): void;
}

export interface DispatcherSetup extends Omit<Cluster, 'loads'> {
  nodeCount: number;
  thresholds: Thresholds;
  createPolicy(cluster: Cluster): Policy;
}

/** The "decide" step: admits requests up to the limit, queues the rest, and keeps each node's load. */
export class Dispatcher {
  readonly loads: number[];
  private readonly policy: Policy;
  private readonly limit: number;
  private readonly waiting = new Queue<Dispatchable>();
  private active = 0;
  private admitting = false;

  private readonly idleBelow: number;
  private idleNodes: number;
  private idleNodeMs = 0;
  private idleCountedToMs: number;

  constructor(private readonly setup: DispatcherSetup) {
    const { nodeCount, thresholds, nowMs, random } = setup;
    this.loads = new Array<number>(nodeCount).fill(0);
    this.policy = setup.createPolicy({ loads: this.loads, nowMs, random });
    this.limit = admissionLimit(nodeCount, thresholds);
    this.idleBelow = Math.ceil(IDLE_SHARE_OF_T_LOW * thresholds.tLow);
    this.idleNodes = nodeCount;
    this.idleCountedToMs = nowMs();
  }

  get queueLength(): number {
    return this.waiting.length;
  }

  /** Whether another request would have to wait. */
  get isFull(): boolean {
    return this.active >= this.limit;
  }

  submit(request: Dispatchable): void {
    this.waiting.push(request);
    this.admit();
  }

  release(node: number): void {
    this.active--;
    if (this.loads[node]-- === this.idleBelow) this.changeIdleNodes(+1);
    this.admit();
  }

  /** The time so far that a node has been idle, averaged over the nodes. */
  idleMs(): number {
    this.changeIdleNodes(0);
    return this.idleNodeMs / this.loads.length;
  }

  private admit(): void {
    // A request may be released while it is being sent, if its client has gone. The running loop sees that.
    if (this.admitting) return;
    this.admitting = true;
    while (!this.isFull) {
      const request = this.waiting.shift();
      if (request === undefined) break;
      const node = this.policy.pick(request.target);
      this.active++;
      if (++this.loads[node] === this.idleBelow) this.changeIdleNodes(-1);
      request.sendTo(node);
    }
    this.admitting = false;
  }

  private changeIdleNodes(change: number): void {
    const nowMs = this.setup.nowMs();
    this.idleNodeMs += this.idleNodes * (nowMs - this.idleCountedToMs);
    this.idleCountedToMs = nowMs;
    this.idleNodes += change;
  }
}
