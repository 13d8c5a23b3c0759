import { KB } from '../../common/numbers.ts';
import { cpuCostFactor, type CpuSpeed } from '../../topologies/hardware/costs.ts';
import { ArrivalPath, type Charges } from './charges.ts';
import type { Resource } from './resource.ts';
import type { Task } from './timeline.ts';

/** Relay stops reading a reply while this much of it waits to be passed on, so a slow reader costs no memory. */
export const RELAY_WINDOW_BYTES = 256 * KB;

/** Some bytes of a reply that a node relays. */
export interface Piece {
  sizeBytes: number;
  isFirst: boolean;
  /** Whether the connection has had a request before this reply's. */
  isLater: boolean;
}

/**
 * A CPU's work other than serving: accepting, deciding and carrying. On a back-end, serving uses the same resource.
 * A method that takes a task runs it once the CPU has done the work. One named charge… only delays later work.
 */
export class NodeCpu {
  private readonly factor: number;

  constructor(
    readonly resource: Resource,
    private readonly charges: Charges,
    speed: CpuSpeed,
  ) {
    this.factor = cpuCostFactor(speed);
  }

  accept(then: Task): void {
    this.work(this.charges.acceptMs, then);
  }

  /** To hand a connection off, or to pass a request on for relay. */
  chargePassOn(isLater: boolean): void {
    this.charge(this.charges.passOnMs + (isLater ? this.charges.laterAcceptMs : 0));
  }

  /** To pass a later request on under `persistent: forward`. */
  chargeFetch(): void {
    this.charge(this.charges.fetchMs + this.charges.laterAcceptMs);
  }

  /** To receive a piece of a reply from another node, and send it to the client. */
  relay({ sizeBytes, isFirst, isLater }: Piece, then: Task): void {
    const { relayMs, laterRelayMs, relayMsPerByte } = this.charges;
    this.work(sizeBytes * relayMsPerByte + (isFirst ? (isLater ? laterRelayMs : relayMs) : 0), then);
  }

  /** The LARD paper forwards ACKs in the interrupt handler, so they never wait for the CPU. */
  chargeAcks(acknowledgedBytes: number): void {
    this.charge(acknowledgedBytes * this.charges.ackMsPerByte);
  }

  /** To send or receive messages that nothing waits for. */
  chargeMessages(count: number): void {
    this.charge(count * this.charges.messageMs);
  }

  /** To receive a question, and send its answer. */
  answerQuestion(then: Task): void {
    this.work(2 * this.charges.messageMs, then);
  }

  chargeRemoteWrite(): void {
    this.charge(this.charges.remoteWriteMs);
  }

  /** A cache sends an object to a client, or to another cache, which has asked for it. */
  sendObject(bytes: number, isToPeer: boolean, then: Task): void {
    const { startMs, msPerByte, finishMs } =
      this.charges.serving[isToPeer ? ArrivalPath.fetched : ArrivalPath.accepted];
    this.work(startMs + bytes * msPerByte + finishMs, then);
  }

  /** A cache receives an object. The origin is always reached by kernel TCP. */
  chargeObject(bytes: number, isFromPeer: boolean): void {
    const { receiveMs, receiveMsPerByte } = isFromPeer ? this.charges.peer : this.charges.costs.slow;
    this.charge(receiveMs + bytes * receiveMsPerByte);
  }

  private charge(costMs: number): void {
    if (costMs * this.factor > 0) this.resource.charge(costMs * this.factor);
  }

  private work(costMs: number, then: Task): void {
    if (this.factor === 0) then.run();
    else this.resource.use(costMs * this.factor, then);
  }
}
