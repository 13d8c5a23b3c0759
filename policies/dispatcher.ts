import { Queue } from '../common/queue.ts';
import { IdleMeter } from './idle-meter.ts';
import type { Asking, Policy, Thresholds } from './policy.ts';

/** S, the most connections that all back-ends together may hold (LARD paper, section 2.4). */
export function admissionLimit(nodeCount: number, { tLow, tHigh }: Thresholds): number {
  return Math.max(1, (nodeCount - 1) * tHigh + tLow - 1);
}

export interface Dispatchable extends Asking {
  /** Takes the request to the node. Whoever does so must call `release` when the node is done with it. */
  sendTo(node: number): void;
}

export interface DispatcherSetup {
  nodeCount: number;
  nowMs(): number;
  thresholds: Thresholds;
  /** The policy sees the loads as they were at the last multiple of this. 0 shows it the true ones. */
  stalenessMs: number;
  /** How many requests may wait for admission. */
  queueLimit: number;
  createPolicy(loads: readonly number[]): Policy;
}

/** The "decide" step: admits requests up to the limit, queues the rest, and keeps each node's load. */
export class Dispatcher {
  readonly loads: number[];
  /** The policy's own copy, so that it may be stale, and so that a faulty policy cannot spoil the true one. */
  private readonly shownLoads: number[];
  private nextRefreshMs = 0;
  private readonly policy: Policy;
  private readonly limit: number;
  private readonly waiting = new Queue<Dispatchable>();
  private active = 0;
  private admitting = false;
  private readonly idleMeter: IdleMeter;

  constructor(private readonly setup: DispatcherSetup) {
    const { nodeCount, thresholds, nowMs } = setup;
    this.loads = Array.from({ length: nodeCount }, () => 0);
    this.shownLoads = [...this.loads];
    this.policy = setup.createPolicy(this.shownLoads);
    this.limit = admissionLimit(nodeCount, thresholds);
    this.idleMeter = new IdleMeter(nodeCount, thresholds, nowMs);
  }

  /** Whether another request would have to wait. */
  private get isFull(): boolean {
    return this.active >= this.limit;
  }

  /** False if the queue has no room, so that the request must be refused. */
  submit(request: Dispatchable): boolean {
    if (this.isFull && this.waiting.length >= this.setup.queueLimit) return false;
    if (this.isFull || this.admitting) this.waiting.push(request);
    else this.admit(request);
    return true;
  }

  release(node: number): void {
    this.refreshIfDue();
    this.changeLoad(node, -1);
    // A request may be released while it is being sent, if its client has gone. The running loop sees that.
    if (!this.admitting && this.waiting.length > 0) this.admit(this.waiting.shift()!);
  }

  /** The time so far that a node has been idle, averaged over the nodes. */
  idleMs(): number {
    return this.idleMeter.idleMs() / this.loads.length;
  }

  /** Sends a request on, and after it as many of those that wait as there is room for. */
  private admit(first: Dispatchable): void {
    this.admitting = true;
    for (
      let request: Dispatchable | undefined = first;
      request !== undefined;
      request = this.isFull ? undefined : this.waiting.shift()
    ) {
      this.refreshIfDue();
      const node = this.policy.pick(request.target, request.origin, request.sizeBytes);
      this.changeLoad(node, +1);
      request.sendTo(node);
    }
    this.admitting = false;
  }

  private changeLoad(node: number, change: number): void {
    this.idleMeter.onLoad(this.loads[node], this.loads[node] + change);
    this.active += change;
    this.loads[node] += change;
    if (this.setup.stalenessMs === 0) this.shownLoads[node] = this.loads[node];
  }

  /** Called before any load changes, so the copy is of the loads as they were when the refresh was due. */
  private refreshIfDue(): void {
    const { stalenessMs, nowMs } = this.setup;
    if (stalenessMs === 0 || nowMs() < this.nextRefreshMs) return;
    this.loads.forEach((load, node) => (this.shownLoads[node] = load));
    this.nextRefreshMs = (Math.floor(nowMs() / stalenessMs) + 1) * stalenessMs;
  }
}
