import { NO_NODE, NO_REQUEST } from '../policies/policy.ts';
import type { Undecided } from './decide/decider.ts';
import { ArrivalPath } from './hardware/charges.ts';
import type { Task } from './hardware/timeline.ts';
import type { ClusterNode } from './node.ts';

/**
 * The life of a request on the node that accepts it, in either engine: accept, decide, and carry or keep. An engine
 * fills in the abstract methods, which only move bytes, and calls `release` when the request is over. Under handoff
 * the first request stands for its whole connection, and held-connection.ts has the later ones.
 */
export abstract class ClusterRequest implements Task, Undecided {
  /** A whole number that stands for the URL. */
  target = 0;
  sizeBytes = 0;
  /** Its place in the workload, and the client host that sent it. */
  index = NO_REQUEST;
  clientHost = 0;
  /** Whether its connection has had a request before. */
  isLater = false;
  /** Names it in messages to the decider. */
  ticket = 0;
  /** The node that accepted it, and the one that has been chosen to serve it. */
  acceptingNode = NO_NODE;
  node = NO_NODE;
  pickedMs = 0;
  /** Under `persistent: forward`: the nodes that fetch for it, which the admission controller counts as loaded. */
  helpers: Undecided['helpers'] = undefined;
  /** The cluster has given it up. */
  isOver = false;

  /** Whether the accepting node counts it as its own load, as each does where every node decides. */
  private isOwnLoad = false;
  /** Whether its decider must hear of its end. */
  private isDecided = false;

  constructor(protected acceptor: ClusterNode) {}

  /** Has the accepting node's own server answer it. */
  protected abstract keep(arrival: ArrivalPath): void;
  /** Takes it to another node, by the topology's mechanism. */
  protected abstract carry(node: number): void;
  /** The accepting node answers with an error, and closes the connection. */
  protected abstract answerError(status: 502 | 503, why: string): void;

  /** Step 1: its head has arrived. A later request is read without queueing for the CPU again. */
  accept(): void {
    const { acceptor } = this;
    const { cpu } = acceptor.setup;
    this.acceptingNode = acceptor.number;
    this.ticket = acceptor.nextTicket();
    this.isOwnLoad = acceptor.distributed !== undefined;
    acceptor.distributed?.changeLoad(+1);
    if (cpu === undefined || this.isLater) acceptor.decider!.decide(this);
    else cpu.accept(this);
  }

  /** Step 2: the CPU has done the work of accepting. The decider now calls `sendTo` or `refuse`. */
  run(): void {
    this.acceptor.setup.port.onTimedStep?.();
    this.acceptor.decider!.decide(this);
  }

  /** Step 3: it goes to the node that will serve it. */
  sendTo(node: number): void {
    const { acceptor } = this;
    this.isDecided = true;
    if (this.isOver) return this.release(false);
    // A dispatcher may learn of a failure later than this node.
    if (acceptor.believesDown(node)) return this.failFor(node);
    if (node === this.acceptingNode) {
      acceptor.counts.kept++;
      return this.keep(this.isLater ? ArrivalPath.later : ArrivalPath.accepted);
    }
    acceptor.counts.forwarded++;
    acceptor.setup.cpu?.chargePassOn(this.isLater);
    if (this.isOwnLoad && acceptor.movesConnections) this.leaveOwnLoad();
    this.carry(node);
  }

  refuse(): void {
    this.fail(503, 'The queue for admission is full, or the policy has refused the request.');
  }

  /**
   * Under `persistent: rehandoff`, its connection comes back through the accepting node, which forwards the client's
   * packets, on the way to a new holder. False if `node` is believed down, so that the connection must be reset.
   */
  handOn(node: number): boolean {
    this.leaveOwnLoad();
    if (this.acceptor.believesDown(node)) return false;
    this.acceptor.setup.cpu?.chargePassOn(false);
    return true;
  }

  /** Step 4: it has been served, or has failed, and adds to no node's load. Safe to call twice. */
  release(ok = true): void {
    this.leaveOwnLoad();
    if (!this.isDecided) return;
    this.isDecided = false;
    this.acceptor.decider!.release(this, ok);
  }

  private failFor(node: number): void {
    this.fail(502, `${this.acceptor.setup.backends[node].name} has failed.`);
  }

  private fail(status: 502 | 503, why: string): void {
    this.release(false);
    this.answerError(status, why);
  }

  private leaveOwnLoad(): void {
    if (!this.isOwnLoad) return;
    this.isOwnLoad = false;
    this.acceptor.distributed!.changeLoad(-1);
  }
}
