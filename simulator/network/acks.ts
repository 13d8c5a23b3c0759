import type { Timeline } from '../../cluster/hardware/timeline.ts';
import { SEGMENT_BYTES } from '../../topologies/offload.ts';
import { type Route, sendAcks } from './nic.ts';

/** Linux acknowledges this many packets of a new connection at once. */
export const QUICK_ACKS = 16;
/** Then it acknowledges every second segment, but each one while its window grows. Captures show three ACKs for four. */
const ACKS_A_SEGMENT = 3 / 4;
/** And every second packet, however small they are. */
const LEAST_ACKS_A_PACKET = 1 / 2;

/** So many bytes have come together on a persistent connection, and their ACKs go back on this route. */
export function acknowledgeAll(
  { timeline, segmentsAtOnce }: { timeline: Timeline; segmentsAtOnce: number },
  route: Route,
  bytes: number,
): void {
  sendAcks(timeline, route, new AckCounter(segmentsAtOnce).acksFor(bytes));
}

/** How many packets a receiver sends only to acknowledge. The ACK of a small rest goes with what it sends next. */
export class AckCounter {
  /** The part of an ACK that is not yet due. */
  private owed = 0;

  /** The sender puts up to `segmentsAtOnce` in one offloaded packet, which draws one ACK. */
  constructor(
    private readonly segmentsAtOnce: number,
    private quickAcks = 0,
  ) {}

  /** The receiver has sent data soon after it got some, so Linux holds its ACKs back for more. */
  endQuickAcks(): void {
    this.quickAcks = 0;
  }

  /** For so many bytes that have arrived together. */
  acksFor(bytes: number): number {
    const packetBytes = this.segmentsAtOnce * SEGMENT_BYTES;
    const quick = Math.min(this.quickAcks, Math.ceil(bytes / packetBytes));
    this.quickAcks -= quick;
    const rest = bytes - quick * packetBytes;
    if (rest > 0) {
      const acks = Math.min(rest / packetBytes, (ACKS_A_SEGMENT * rest) / SEGMENT_BYTES);
      this.owed += Math.max(LEAST_ACKS_A_PACKET, acks);
    }
    const others = Math.floor(this.owed);
    this.owed -= others;
    return quick + others;
  }
}
