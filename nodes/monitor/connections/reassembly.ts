import { MB } from '../../../common/numbers.ts';
import type { Oddities } from '../../../cluster/counters/monitoring.ts';

/** Beyond either, the hole before what is held is taken to be one that the capture missed. */
const MOST_HELD_SEGMENTS = 4096;
const MOST_HELD_BYTES = 8 * MB;

/** What takes a stream's bytes, in order and each once. */
export interface Sink {
  /** The bytes are valid only during the call. */
  onBytes(bytes: Buffer): void;
  /** So many bytes were sent that the capture does not have. */
  onMissing(count: number): void;
}

interface Piece {
  sequence: number;
  /** Shorter than `length` if the capture cut it. */
  data: Buffer;
  length: number;
}

/** Puts one direction of a TCP connection back in order. */
export class Reassembly {
  /** The sequence number of the byte that is due. Undefined until a SYN or a byte is seen. */
  private next: number | undefined = undefined;
  /** Those that came early, in order. */
  private held: Piece[] = [];
  private heldBytes = 0;

  constructor(
    private readonly sink: Sink,
    private readonly oddities: Oddities,
  ) {}

  startAt(sequence: number): void {
    this.next ??= sequence;
  }

  /** Whether every byte before this number has been passed on. */
  hasReached(sequence: number): boolean {
    return ((sequence - (this.next ?? sequence)) | 0) <= 0;
  }

  /** Whether these bytes have all come before. */
  has(sequence: number, length: number): boolean {
    if (this.next === undefined) return false;
    if (this.hasReached(sequence + length)) return true;
    return this.held.some((piece) => {
      const offset = (sequence - piece.sequence) | 0;
      return offset >= 0 && offset + length <= piece.length;
    });
  }

  add(sequence: number, data: Buffer, length: number): void {
    this.next ??= sequence;
    if (this.hasReached(sequence)) {
      if (this.hasReached(sequence + length)) return void this.oddities.retransmitted++;
      this.pass({ sequence, data, length });
      return this.passHeld();
    }
    const place = this.held.findLastIndex((piece) => ((piece.sequence - sequence) | 0) <= 0);
    const before: Piece | undefined = this.held[place];
    if (before?.sequence === sequence && before.length >= length) return void this.oddities.retransmitted++;
    this.oddities.reordered++;
    this.held.splice(place + 1, 0, { sequence, data: Buffer.from(data), length });
    this.heldBytes += data.length;
    if (this.held.length > MOST_HELD_SEGMENTS || this.heldBytes > MOST_HELD_BYTES) this.skipHole();
  }

  /** The other end has all before this number, so a hole below it will not be sent again. */
  onAcknowledged(sequence: number): void {
    while (this.held.length > 0 && ((sequence - this.held[0].sequence) | 0) > 0) this.skipHole();
  }

  /** Nothing more will come. `end` is the number after the last byte, if a FIN has told it. */
  finish(end?: number): void {
    while (this.held.length > 0) this.skipHole();
    if (end !== undefined && !this.hasReached(end)) this.skipTo(end);
  }

  private skipHole(): void {
    this.skipTo(this.held[0].sequence);
    this.passHeld();
  }

  private skipTo(sequence: number): void {
    this.oddities.gaps++;
    this.sink.onMissing((sequence - this.next!) | 0);
    this.next = sequence;
  }

  private passHeld(): void {
    while (this.held.length > 0 && this.hasReached(this.held[0].sequence)) {
      const piece = this.held.shift()!;
      this.heldBytes -= piece.data.length;
      if (!this.hasReached(piece.sequence + piece.length)) this.pass(piece);
    }
  }

  private pass({ sequence, data, length }: Piece): void {
    const seenBytes = (this.next! - sequence) | 0;
    this.next = (sequence + length) | 0;
    if (seenBytes < data.length) this.sink.onBytes(seenBytes > 0 ? data.subarray(seenBytes) : data);
    if (data.length < length) this.sink.onMissing(length - Math.max(seenBytes, data.length));
  }
}
