import { Queue } from '../../common/queue.ts';
import { chooseFor, keepAll, shareOf } from '../batches.ts';
import { ShownLoads } from '../containers/shown-loads.ts';
import { IdleMeter } from './idle-meter.ts';
import {
  type Asking,
  type Batch,
  type Choice,
  FRONTEND,
  type FullPolicy,
  OUT_OF_SERVICE,
  REFUSE,
  type Thresholds,
} from '../policy.ts';

/** S, the most connections that all back-ends together may hold (LARD paper, section 2.4). */
export function admissionLimit(nodeCount: number, { tLow, tHigh }: Thresholds): number {
  return Math.max(1, (nodeCount - 1) * tHigh + tLow - 1);
}

/** What an admitted connection, or a relayed request, adds to the loads. */
export interface Claim extends Asking {
  /** When its node was picked. Kept only for a policy that hears of outcomes. */
  pickedMs: number;
  /** The node that has its one unit. */
  node: number;
  /** Under `forward`: the nodes that its batch is fetched from, each with its share. */
  helpers?: [node: number, share: number][];
}

/** A request that asks to be admitted. Once it is, it is its own claim. */
export interface Admissible extends Claim {
  /** Takes the request to the node. Whoever does so must call `release` when the node is done with it. */
  sendTo(node: number): void;
  /** Takes the place of `sendTo` if the queue for admission is full, or the policy sheds it. */
  refuse(): void;
}

/** Tells a policy that wants to know how a request came out. */
export function tellOutcome(policy: FullPolicy, claim: Claim, nowMs: number, ok: boolean): void {
  const { node, target, pickedMs } = claim;
  policy.onDone?.({ node, target, latencyMs: nowMs - pickedMs, ok }, claim);
}

export interface AdmissionSetup {
  nodeCount: number;
  nowMs(): number;
  thresholds: Thresholds;
  /** The most that so many nodes may hold together. By default, `admissionLimit`. */
  limitFor?(nodeCount: number): number;
  /** The policy sees the loads as they were at the last multiple of this. 0 shows it the true ones. */
  stalenessMs: number;
  /** How many requests may wait for admission. */
  queueLimit: number;
  /** How a later request reaches another node. */
  persistent?: 'rehandoff' | 'forward';
  createPolicy(loads: readonly number[], shownLoads: ShownLoads): FullPolicy;
}

/** Admits requests up to the limit, queues the rest, has the policy pick their nodes, and keeps each node's load. */
export class AdmissionController<Request extends Admissible = Admissible> {
  readonly loads: number[];
  readonly policy: FullPolicy;
  readonly counts = { submitted: 0, heldBack: 0 };
  /** Hears of each target whose nodes may have changed. */
  onPick: ((target: number) => void) | undefined = undefined;
  /** Hears of each request just before it is sent. */
  onAdmit: ((request: Request) => void) | undefined = undefined;
  /** The policy's own copy, so that it may be stale, and so that a faulty policy cannot spoil the true one. */
  private readonly shownLoads: ShownLoads;
  private readonly isInService: boolean[];
  private readonly isStale: boolean;
  private nextRefreshMs = 0;
  private limit: number;
  private readonly waiting = new Queue<Request>();
  private active = 0;
  private admitting = false;
  private readonly idleMeter: IdleMeter;

  constructor(private readonly setup: AdmissionSetup) {
    const { nodeCount, thresholds, nowMs } = setup;
    this.loads = Array.from({ length: nodeCount }, () => 0);
    this.shownLoads = new ShownLoads(nodeCount);
    this.isStale = setup.stalenessMs > 0;
    this.isInService = this.loads.map(() => true);
    this.policy = setup.createPolicy(this.shownLoads.loads, this.shownLoads);
    this.limit = this.limitFor(nodeCount);
    this.idleMeter = new IdleMeter(nodeCount, thresholds, nowMs);
  }

  /** Whether another request would have to wait. */
  private get isFull(): boolean {
    return this.active >= this.limit;
  }

  get waitingCount(): number {
    return this.waiting.length;
  }

  /** False if the queue has no room, so that the request must be refused. */
  submit(request: Request): boolean {
    this.counts.submitted++;
    // With no node in service, it is not the limit that holds a request back.
    if (this.isFull && this.limit > 0) this.counts.heldBack++;
    if (this.isFull && this.waiting.length >= this.setup.queueLimit) return false;
    if (this.isFull || this.admitting) this.waiting.push(request);
    else this.admit(request);
    return true;
  }

  /** `ok` is false if the node gave no whole reply. */
  release(claim: Claim, ok = true): void {
    this.refreshIfDue();
    if (claim.helpers) this.endBatch(claim);
    this.active--;
    this.changeLoad(claim.node, -1);
    if (this.policy.onDone) tellOutcome(this.policy, claim, this.setup.nowMs(), ok);
    this.admitWaiting();
  }

  /** Decides for later requests of an admitted connection, which wait in no queue. */
  decideBatch(claim: Claim, batch: Batch): Choice[] {
    this.endBatch(claim);
    if (this.limit === 0) return keepAll(batch);
    return batch.requests.map((request) => {
      const choice = chooseFor(
        request,
        batch,
        this.policy,
        claim.acceptingNode === FRONTEND ? FRONTEND : batch.node,
      );
      this.onPick?.(request.target);
      if (choice.node === claim.node) return choice;
      if (this.setup.persistent === 'forward') {
        (claim.helpers ??= []).push([choice.node, shareOf(batch)]);
        this.changeLoad(choice.node, shareOf(batch));
      } else {
        this.changeLoad(claim.node, -1);
        this.changeLoad((claim.node = choice.node), +1);
      }
      return choice;
    });
  }

  endBatch(claim: Claim): void {
    this.refreshIfDue();
    for (const [node, share] of claim.helpers ?? []) this.changeLoad(node, -share);
    claim.helpers = undefined;
  }

  /** The limit is that of the nodes in service. With none, all requests wait. */
  setInService(node: number, isInService: boolean): void {
    this.refreshIfDue();
    this.isInService[node] = isInService;
    this.show(node);
    const count = this.isInService.filter(Boolean).length;
    this.limit = count === 0 ? 0 : this.limitFor(count);
    this.admitWaiting();
  }

  /** The time so far that a node has been idle, averaged over the nodes. */
  idleMs(): number {
    return this.idleMeter.idleMs() / this.loads.length;
  }

  /** A standby's nodes are not idle for having no load from it. */
  setOnDuty(isOnDuty: boolean): void {
    this.idleMeter.setPaused(!isOnDuty);
  }

  private limitFor(nodeCount: number): number {
    return this.setup.limitFor?.(nodeCount) ?? admissionLimit(nodeCount, this.setup.thresholds);
  }

  private admitWaiting(): void {
    // A request may be released while it is being sent, if its client has gone. The running loop sees that.
    if (!this.admitting && !this.isFull && this.waiting.length > 0) this.admit(this.waiting.shift()!);
  }

  /** Sends a request on, and after it as many of those that wait as there is room for. */
  private admit(first: Request): void {
    this.admitting = true;
    for (
      let request: Request | undefined = first;
      request !== undefined;
      request = this.isFull ? undefined : this.waiting.shift()
    ) {
      this.refreshIfDue();
      const node = this.policy.pick(request.target, request.acceptingNode, request.sizeBytes, request);
      if (node === REFUSE) {
        request.refuse();
        continue;
      }
      if (this.policy.onDone) request.pickedMs = this.setup.nowMs();
      this.onPick?.(request.target);
      this.active++;
      this.changeLoad(node, +1);
      request.node = node;
      this.onAdmit?.(request);
      request.sendTo(node);
    }
    this.admitting = false;
  }

  private changeLoad(node: number, change: number): void {
    this.idleMeter.onLoad(this.loads[node], this.loads[node] + change);
    this.loads[node] += change;
    if (!this.isStale) this.show(node);
  }

  private show(node: number): void {
    this.shownLoads.set(node, this.isInService[node] ? this.loads[node] : OUT_OF_SERVICE);
  }

  /** Called before any load changes, so the copy is of the loads as they were when the refresh was due. */
  private refreshIfDue(): void {
    if (this.isStale && this.setup.nowMs() >= this.nextRefreshMs) this.refresh();
  }

  private refresh(): void {
    const { stalenessMs, nowMs } = this.setup;
    for (let node = 0; node < this.loads.length; node++) this.show(node);
    this.nextRefreshMs = (Math.floor(nowMs() / stalenessMs) + 1) * stalenessMs;
  }
}
