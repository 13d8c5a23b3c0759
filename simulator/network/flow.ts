import { KB, MB } from '../../common/numbers.ts';
import { taskOf, type Timeline } from '../../cluster/hardware/timeline.ts';
import { SEGMENT_BYTES } from '../../topologies/offload.ts';
import type { AckCounter } from './acks.ts';
import { acknowledge, isInstant, meter, type Route, send, sendAcks } from './nic.ts';

/** Linux's first congestion window, and the largest send buffer that the emulator's hosts allow. */
export const FIRST_WINDOW_BYTES = 10 * SEGMENT_BYTES;
export const LARGEST_WINDOW_BYTES = 4 * MB;
const LEAST_WINDOW_BYTES = 2 * SEGMENT_BYTES;
/** The most that the kernel sends in one go. */
const PIECE_BYTES = 64 * KB;
/** A piece is queued or dropped whole, so it must be small beside a queue. */
const LEAST_PIECES_IN_A_QUEUE = 8;
/** It is acknowledged whole too. Real ACKs come sooner, so in slow start it must be small beside the window. */
const LEAST_PIECES_IN_A_WINDOW = 5;

export interface FlowSetup {
  timeline: Timeline;
  route: Route;
  ackRoute: Route;
  acks: AckCounter;
  windowBytes: number;
  onArrival(bytes: number): void;
  /** Runs `then` as soon as ACKs can get to the sender. Without it, they always can. */
  whenAcksPass?(then: () => void): void;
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
  /** Whether data and ACKs both arrive at once. */
  private readonly isInstant: boolean;
  private readonly pieceBytes: number;
  /** Whether it has both a rate and a delay, so that it matters when in a window each ACK is sent. */
  private readonly isAckClocked: boolean;

  constructor(private readonly setup: FlowSetup) {
    this.windowBytes = setup.windowBytes;
    this.isInstant = isInstant(setup.route) && isInstant(setup.ackRoute);
    this.pieceBytes = this.isInstant ? PIECE_BYTES : pieceBytesOn(setup.route);
    this.isAckClocked = !this.isInstant && isAckClocked(setup);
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
      const mostBytes = Math.min(this.roomBytes(), this.clockedBytes());
      // A head shares its segment with the first bytes of the body.
      const fitting = mostBytes > this.headBytes ? mostBytes - this.headBytes : mostBytes;
      const bytes = Math.min(this.lostBytes || this.unsentBytes, fitting, this.pieceBytes);
      if (bytes <= 0) return;
      if (this.lostBytes > 0) this.lostBytes -= bytes;
      else this.unsentBytes -= bytes;
      this.sendPiece(bytes);
    }
  }

  private clockedBytes(): number {
    const isHeldByWindow = this.inFlightBytes + this.unsentBytes > this.windowBytes;
    return this.isAckClocked && isHeldByWindow
      ? wholeSegments(this.windowBytes / LEAST_PIECES_IN_A_WINDOW)
      : Infinity;
  }

  /** After a loss the window grows by fractions of a segment, and TCP sends no such crumbs. */
  private roomBytes(): number {
    const bytes = this.windowBytes - this.inFlightBytes;
    return this.halvings === 0 ? bytes : SEGMENT_BYTES * Math.floor(bytes / SEGMENT_BYTES);
  }

  private sendPiece(bytes: number): void {
    const { headBytes, setup } = this;
    this.headBytes = 0;
    if (!this.isInstant) return this.sendOnWires(bytes, headBytes);
    // With nothing to wait for, nothing stays in flight, and the loop above goes on by itself.
    meter(setup.route, headBytes + bytes);
    sendAcks(setup.timeline, setup.ackRoute, setup.acks.acksFor(headBytes + bytes));
    setup.onAck?.(bytes);
    setup.onArrival(bytes);
  }

  private sendOnWires(bytes: number, headBytes: number): void {
    const { setup, halvings } = this;
    const { timeline, route, ackRoute, acks } = setup;
    this.inFlightBytes += headBytes + bytes;
    const arrived = taskOf(() => {
      const onAck = (): void => this.onAck(bytes, headBytes);
      const run = setup.whenAcksPass ? () => setup.whenAcksPass!(onAck) : onAck;
      acknowledge(timeline, ackRoute, acks.acksFor(headBytes + bytes), { run });
      setup.onArrival(bytes);
    });
    // The ACKs of the packets behind it tell the sender of the gap.
    const missed = taskOf(() =>
      send(timeline, ackRoute, 0, { run: () => this.onLoss(bytes, headBytes, halvings) }),
    );
    send(timeline, route, headBytes + bytes, arrived, bytes > 0 ? missed : undefined);
  }

  private onAck(bodyBytes: number, headBytes: number): void {
    const bytes = headBytes + bodyBytes;
    const isSlowStart = this.windowBytes < this.slowStartEndBytes;
    const growth = isSlowStart ? bytes : (SEGMENT_BYTES * bytes) / this.windowBytes;
    this.inFlightBytes -= bytes;
    this.windowBytes = Math.min(this.windowBytes + growth, LARGEST_WINDOW_BYTES);
    this.sendWhatFits();
    this.setup.onAck?.(bodyBytes);
  }

  private onLoss(bytes: number, headBytes: number, halvingsWhenSent: number): void {
    // The window halves once for all that is lost in one round trip.
    if (halvingsWhenSent === this.halvings) {
      this.halvings++;
      this.windowBytes = Math.max(LEAST_WINDOW_BYTES, Math.min(this.windowBytes, this.inFlightBytes) / 2);
      this.slowStartEndBytes = this.windowBytes;
    }
    this.inFlightBytes -= headBytes + bytes;
    this.lostBytes += bytes;
    this.headBytes += headBytes;
    this.sendWhatFits();
  }
}

function isAckClocked({ route, ackRoute }: FlowSetup): boolean {
  return route.wires.some(hasRate) && (route.wires.some(hasDelay) || ackRoute.wires.some(hasDelay));
}

function pieceBytesOn(route: Route): number {
  let bytes = PIECE_BYTES;
  for (const { heldBytes } of route.wires) bytes = Math.min(bytes, heldBytes / LEAST_PIECES_IN_A_QUEUE);
  return bytes === PIECE_BYTES ? bytes : wholeSegments(bytes);
}

function wholeSegments(bytes: number): number {
  return SEGMENT_BYTES * Math.max(1, Math.floor(bytes / SEGMENT_BYTES));
}

const hasRate = ({ msPerByte }: Route['wires'][number]): boolean => msPerByte > 0;
const hasDelay = ({ delayMs }: Route['wires'][number]): boolean => delayMs > 0;
