import { KB, MB } from '../../common/numbers.ts';
import { taskOf, type Timeline } from '../../cluster/hardware/timeline.ts';
import { type Route, SEGMENT_BYTES, send } from './nic.ts';

/** Linux's first congestion window, and the largest send buffer that the emulator's hosts allow. */
export const FIRST_WINDOW_BYTES = 10 * SEGMENT_BYTES;
export const LARGEST_WINDOW_BYTES = 4 * MB;
const LEAST_WINDOW_BYTES = 2 * SEGMENT_BYTES;
/** The most that the kernel sends, and that a node reads, in one go. */
export const PIECE_BYTES = 64 * KB;
/** A piece is queued or dropped whole, so it must be small beside a queue. */
const LEAST_PIECES_IN_A_QUEUE = 8;

export interface FlowSetup {
  timeline: Timeline;
  route: Route;
  ackRoute: Route;
  windowBytes: number;
  onArrival(bytes: number): void;
  /** Bytes have been acknowledged, and more may have been sent. */
  onAck?(bytes: number): void;
}

/**
 * One direction of a TCP connection, as Reno has it. The window doubles each round trip until a full queue drops
 * something. Then it halves, and grows by a segment each round trip. What was dropped is sent again, never after a timeout.
 */
export class Flow {
  unsentBytes = 0;
  private windowBytes: number;
  private slowStartEndBytes = Infinity;
  private inFlightBytes = 0;
  private lostBytes = 0;
  private halvings = 0;
  /** Of HTTP heads, which go with the next piece. They take time on the links, and no callback counts them. */
  private headBytes = 0;
  private readonly pieceBytes: number;

  constructor(private readonly setup: FlowSetup) {
    this.windowBytes = setup.windowBytes;
    this.pieceBytes = pieceBytesOn(setup.route);
  }

  /** The next write begins a reply, which has a head of this size. */
  writeHead(bytes: number): void {
    this.headBytes += bytes;
  }

  write(bytes: number): void {
    this.unsentBytes += bytes;
    // An empty body still has a head.
    if (bytes === 0) this.sendPiece(0);
    else this.sendWhatFits();
  }

  private sendWhatFits(): void {
    while (this.lostBytes + this.unsentBytes > 0) {
      const bytes = Math.min(this.lostBytes || this.unsentBytes, this.roomBytes(), this.pieceBytes);
      if (bytes <= 0) return;
      if (this.lostBytes > 0) this.lostBytes -= bytes;
      else this.unsentBytes -= bytes;
      this.sendPiece(bytes);
    }
  }

  /** After a loss the window grows by fractions of a segment, and TCP sends no such crumbs. */
  private roomBytes(): number {
    const bytes = this.windowBytes - this.inFlightBytes;
    return this.halvings === 0 ? bytes : SEGMENT_BYTES * Math.floor(bytes / SEGMENT_BYTES);
  }

  private sendPiece(bytes: number): void {
    const { timeline, route, ackRoute } = this.setup;
    const { headBytes, halvings } = this;
    this.headBytes = 0;
    this.inFlightBytes += bytes;
    const arrived = taskOf(() => {
      // With nothing to wait for, the window is no limit, and the loop above goes on by itself.
      if (route.length + ackRoute.length === 0) {
        this.inFlightBytes -= bytes;
        this.setup.onAck?.(bytes);
      } else send(timeline, ackRoute, 0, { run: () => this.onAck(bytes) });
      this.setup.onArrival(bytes);
    });
    // The ACKs of the packets behind it tell the sender of the gap.
    const missed = taskOf(() =>
      send(timeline, ackRoute, 0, { run: () => this.onLoss(bytes, headBytes, halvings) }),
    );
    send(timeline, route, headBytes + bytes, arrived, bytes > 0 ? missed : undefined);
  }

  private onAck(bytes: number): void {
    const isSlowStart = this.windowBytes < this.slowStartEndBytes;
    const growth = isSlowStart ? bytes : (SEGMENT_BYTES * bytes) / this.windowBytes;
    this.inFlightBytes -= bytes;
    this.windowBytes = Math.min(this.windowBytes + growth, LARGEST_WINDOW_BYTES);
    this.sendWhatFits();
    this.setup.onAck?.(bytes);
  }

  private onLoss(bytes: number, headBytes: number, halvingsWhenSent: number): void {
    // The window halves once for all that is lost in one round trip.
    if (halvingsWhenSent === this.halvings) {
      this.halvings++;
      this.windowBytes = Math.max(LEAST_WINDOW_BYTES, Math.min(this.windowBytes, this.inFlightBytes) / 2);
      this.slowStartEndBytes = this.windowBytes;
    }
    this.inFlightBytes -= bytes;
    this.lostBytes += bytes;
    this.headBytes += headBytes;
    this.sendWhatFits();
  }
}

function pieceBytesOn(route: Route): number {
  let bytes = PIECE_BYTES;
  for (const { heldBytes } of route) bytes = Math.min(bytes, heldBytes / LEAST_PIECES_IN_A_QUEUE);
  return bytes === PIECE_BYTES ? bytes : SEGMENT_BYTES * Math.max(1, Math.floor(bytes / SEGMENT_BYTES));
}
