import { KB, MB } from '../common/numbers.ts';
import type { Timeline } from '../hardware/timeline.ts';
import { type Route, SEGMENT_BYTES, send } from './network.ts';

/** Linux's first congestion window, and the largest send buffer that the emulator's hosts allow. */
export const FIRST_WINDOW_BYTES = 10 * SEGMENT_BYTES;
export const LARGEST_WINDOW_BYTES = 4 * MB;
/** The most that the kernel sends, and that a node reads, in one go. */
export const PIECE_BYTES = 64 * KB;

export interface FlowSetup {
  timeline: Timeline;
  route: Route;
  ackRoute: Route;
  windowBytes: number;
  onArrival(bytes: number): void;
  /** Bytes have been acknowledged, and more may have been sent. */
  onAck?(bytes: number): void;
}

/** One direction of a TCP connection on links that lose nothing: its window starts small, and doubles each round trip. */
export class Flow {
  unsentBytes = 0;
  private windowBytes: number;
  private inFlightBytes = 0;

  constructor(private readonly setup: FlowSetup) {
    this.windowBytes = setup.windowBytes;
  }

  write(bytes: number): void {
    this.unsentBytes += bytes;
    // An empty body still has a head.
    if (bytes === 0) this.sendPiece(0);
    else this.sendWhatFits();
  }

  private sendWhatFits(): void {
    while (this.unsentBytes > 0 && this.inFlightBytes < this.windowBytes) {
      this.sendPiece(Math.min(this.unsentBytes, this.windowBytes - this.inFlightBytes, PIECE_BYTES));
    }
  }

  private sendPiece(bytes: number): void {
    const { timeline, route, ackRoute } = this.setup;
    this.unsentBytes -= bytes;
    this.inFlightBytes += bytes;
    send(timeline, route, bytes, {
      run: () => {
        // With nothing to wait for, the window is no limit, and the loop above goes on by itself.
        if (route.length + ackRoute.length === 0) {
          this.inFlightBytes -= bytes;
          this.setup.onAck?.(bytes);
        } else send(timeline, ackRoute, 0, { run: () => this.onAck(bytes) });
        this.setup.onArrival(bytes);
      },
    });
  }

  private onAck(bytes: number): void {
    this.inFlightBytes -= bytes;
    this.windowBytes = Math.min(this.windowBytes + bytes, LARGEST_WINDOW_BYTES);
    this.sendWhatFits();
    this.setup.onAck?.(bytes);
  }
}
