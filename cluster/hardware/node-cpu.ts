import { KB } from '../../common/numbers.ts';
import { type Charges, ArrivalPath } from './charges.ts';
import { cpuCostFactor, type CpuSpeed } from '../../topologies/hardware/costs.ts';
import type { Resource } from './resource.ts';
import type { Task } from './timeline.ts';

/** Relay stops reading a reply while this much of it waits to be passed on, so a slow reader costs no memory. */
export const RELAY_WINDOW_BYTES = 256 * KB;

/** A CPU's work other than serving: accepting, deciding and carrying. A back-end that accepts has one CPU for both. */
export class AcceptingMachine {
  private readonly factor: number;

  constructor(
    readonly cpu: Resource,
    private readonly charges: Charges,
    speed: CpuSpeed,
  ) {
    this.factor = cpuCostFactor(speed);
  }

  accept(then: Task): void {
    this.work(this.charges.acceptMs, then);
  }

  /** It follows on from accepting, so it takes CPU time but does not queue again. */
  passOn(isLater = false): void {
    this.charge(this.charges.passOnMs + (isLater ? this.charges.laterAcceptMs : 0));
  }

  /** The same, under `persistent: forward`. */
  fetch(): void {
    this.charge(this.charges.fetchMs + this.charges.laterAcceptMs);
  }

  /** Receiving a piece of a reply from another node, and sending it to the client. */
  relay(bytes: number, isFirstPiece: boolean, isLater: boolean, then: Task): void {
    const { relayMs, laterRelayMs, relayMsPerByte } = this.charges;
    this.work(bytes * relayMsPerByte + (isFirstPiece ? (isLater ? laterRelayMs : relayMs) : 0), then);
  }

  /** A cache sends an object to a client, or to another cache, which has asked for it. */
  sendObject(bytes: number, isToPeer: boolean, then: Task): void {
    const { startMs, msPerByte, finishMs } =
      this.charges.serving[isToPeer ? ArrivalPath.fetched : ArrivalPath.accepted];
    this.work(startMs + bytes * msPerByte + finishMs, then);
  }

  /** The origin is always reached by kernel TCP. */
  receiveObject(bytes: number, isFromPeer: boolean): void {
    const { receiveMs, receiveMsPerByte } = isFromPeer ? this.charges.peer : this.charges.costs.slow;
    this.charge(receiveMs + bytes * receiveMsPerByte);
  }

  /** The LARD paper forwards ACKs in the interrupt handler, so they never wait for the CPU. */
  forwardAcks(acknowledgedBytes: number): void {
    this.charge(acknowledgedBytes * this.charges.ackMsPerByte);
  }

  /** Sending or receiving messages that nothing waits for. */
  talk(messages = 1): void {
    this.charge(messages * this.charges.messageMs);
  }

  /** Receiving a question, and sending its answer. */
  answer(then: Task): void {
    this.work(2 * this.charges.messageMs, then);
  }

  takeRemoteWrite(): void {
    this.charge(this.charges.remoteWriteMs);
  }

  private charge(costMs: number): void {
    if (costMs * this.factor > 0) this.cpu.charge(costMs * this.factor);
  }

  private work(costMs: number, then: Task): void {
    if (this.factor === 0) then.run();
    else this.cpu.use(costMs * this.factor, then);
  }
}
