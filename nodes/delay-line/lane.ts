import { Queue } from '../../common/queue.ts';
import type { Random } from '../../common/random.ts';
import type { Task, Timeline } from '../../cluster/hardware/timeline.ts';
import { heldBytesOf, type Link, msPerByteOf } from '../../topologies/topology.ts';

interface Passage<Frame> {
  /** Absent if the link loses it. It has its turn on the wire all the same. */
  frame: Frame | undefined;
  wireBytes: number;
  /** When its first bit goes onto the wire, and when its last comes off. */
  startMs: number;
  exitMs: number;
}

/** One direction of one link. A frame waits in the queue, takes its transmission time, and then its delay. */
export class Lane<Frame> implements Task {
  private passages = new Queue<Passage<Frame>>();
  /** When the wire will have sent all that waits. */
  private freeAtMs = 0;
  private lastExitMs = 0;

  constructor(
    private readonly timeline: Timeline,
    private link: Link,
    private readonly random: Random,
    private readonly deliver: (frame: Frame) => void,
  ) {}

  /** A frame reached the link at `arrivalMs`, which may be a moment ago. If the queue is full, it is dropped. */
  enter(frame: Frame, wireBytes: number, arrivalMs: number): void {
    const { link } = this;
    const heldBytes = this.freeAtMs > arrivalMs ? (this.freeAtMs - arrivalMs) / msPerByteOf(link) : 0;
    if (link.bitsPerSecond !== undefined && Math.round(heldBytes) + wireBytes > heldBytesOf(link)) return;
    this.schedule(this.random() < link.loss ? undefined : frame, wireBytes, arrivalMs);
  }

  /** The frames that still wait in the queue go at the new rate, and have the new delay. */
  reshape(link: Link): void {
    const { passages, timeline } = this;
    const waiting: Passage<Frame>[] = [];
    this.link = link;
    this.passages = new Queue();
    this.lastExitMs = 0;
    while (passages.length > 0) {
      const passage = passages.shift()!;
      if (passage.startMs > timeline.nowMs) waiting.push(passage);
      else {
        this.passages.push(passage);
        this.lastExitMs = passage.exitMs;
      }
    }
    if (waiting.length > 0) this.freeAtMs = waiting[0].startMs;
    for (const { frame, wireBytes } of waiting) this.schedule(frame, wireBytes, timeline.nowMs);
  }

  /** After `reshape`, there may be nothing due. */
  run(): void {
    const { passages, timeline } = this;
    while (passages.length > 0 && passages.peek()!.exitMs <= timeline.nowMs) {
      const { frame } = passages.shift()!;
      if (frame !== undefined) this.deliver(frame);
    }
  }

  private schedule(frame: Frame | undefined, wireBytes: number, arrivalMs: number): void {
    const { delayMs, jitterMs } = this.link;
    const transmissionMs = wireBytes * msPerByteOf(this.link);
    const startMs = Math.max(arrivalMs, this.freeAtMs);
    this.freeAtMs = startMs + transmissionMs;
    // As on a cable, a frame never overtakes the one before it.
    const firstBitMs = Math.max(this.lastExitMs, startMs + delayMs + jitterMs * (2 * this.random() - 1));
    const exitMs = (this.lastExitMs = firstBitMs + transmissionMs);
    this.passages.push({ frame, wireBytes, startMs, exitMs });
    this.timeline.at(exitMs, this);
  }
}
