/** Words that the two processes share, each in a cache line of its own. */
const WRITTEN = 0;
const CONSUMED = 16;
const READER_SLEEPS = 32;
const WRITER_WAITS = 48;
const REMOTE_WORD = 64;
const CONTROL_BYTES = 512;

/** A frame's header: its kind and pipe, a number, and when it is due. Frames start at multiples of its length. */
const HEADER_BYTES = 16;
const KIND_BITS = 3;

/** `value` is a port for `open`, the length of the bytes that follow for `data`, and a count of bytes for `credit`. */
export const Kind = { open: 0, data: 1, credit: 2, end: 3, close: 4, refuse: 5 } as const;
export type Kind = (typeof Kind)[keyof typeof Kind];

/**
 * Frames from one process to another, in shared memory, with no lock and no system call. The writer publishes a
 * frame only when it is whole, so one that dies leaves no half. The reader gives credit back by writing how far it has got.
 */
export class Ring {
  private readonly control: Int32Array;
  private readonly bytes: Buffer;
  private readonly words: Uint32Array;
  private readonly times: Float64Array;
  /** How far this process has written, or read. Like the shared counts, it wraps at 32 bits. */
  private position = 0;

  /** `capacity` is a power of two. */
  constructor(
    memory: ArrayBuffer,
    offset: number,
    readonly capacity: number,
  ) {
    this.control = new Int32Array(memory, offset, CONTROL_BYTES / 4);
    this.bytes = Buffer.from(memory, offset + CONTROL_BYTES, capacity);
    this.words = new Uint32Array(memory, offset + CONTROL_BYTES, capacity / 4);
    this.times = new Float64Array(memory, offset + CONTROL_BYTES, capacity / 8);
  }

  /** A connection's memory holds two rings. */
  static memoryBytesFor(capacity: number): number {
    return 2 * (CONTROL_BYTES + capacity);
  }

  static pairIn(memory: ArrayBuffer): [Ring, Ring] {
    const half = memory.byteLength / 2;
    return [new Ring(memory, 0, half - CONTROL_BYTES), new Ring(memory, half, half - CONTROL_BYTES)];
  }

  get remoteWord(): number {
    return Atomics.load(this.control, REMOTE_WORD);
  }

  set remoteWord(value: number) {
    Atomics.store(this.control, REMOTE_WORD, value);
  }

  // For the writer.

  /** How many bytes the next frame may carry. They never wrap around. At 0, the writer must wait. */
  room(): number {
    const free = this.capacity - ((this.position - Atomics.load(this.control, CONSUMED)) | 0) - HEADER_BYTES;
    return Math.max(0, Math.min(free, this.capacity - this.placeOf(HEADER_BYTES)));
  }

  put(kind: Kind, pipe: number, value: number, dueMs: number, data?: Uint8Array): void {
    const header = this.placeOf(0);
    this.words[header / 4] = (pipe << KIND_BITS) | kind;
    this.words[header / 4 + 1] = value;
    this.times[header / 8 + 1] = dueMs;
    if (data) this.bytes.set(data, this.placeOf(HEADER_BYTES));
    Atomics.store(this.control, WRITTEN, this.advance(data?.length ?? 0));
  }

  /** Asks to be woken when there is room. The caller must then look once more. */
  waitForRoom(): void {
    Atomics.store(this.control, WRITER_WAITS, 1);
  }

  /** True once for each time that the reader has gone to sleep. */
  takeSleepingReader(): boolean {
    return Atomics.exchange(this.control, READER_SLEEPS, 0) === 1;
  }

  // For the reader. The getters are of the first frame.

  get hasFrame(): boolean {
    return Atomics.load(this.control, WRITTEN) !== this.position;
  }

  get kind(): Kind {
    return (this.words[this.placeOf(0) / 4] & ((1 << KIND_BITS) - 1)) as Kind;
  }

  get pipe(): number {
    return this.words[this.placeOf(0) / 4] >>> KIND_BITS;
  }

  get value(): number {
    return this.words[this.placeOf(0) / 4 + 1];
  }

  get dueMs(): number {
    return this.times[this.placeOf(0) / 8 + 1];
  }

  get dataBytes(): number {
    return this.kind === Kind.data ? this.value : 0;
  }

  /** The ring's own memory, valid until `consume`. */
  get data(): Buffer {
    const start = this.placeOf(HEADER_BYTES);
    return this.bytes.subarray(start, start + this.value);
  }

  consume(): void {
    Atomics.store(this.control, CONSUMED, this.advance(this.dataBytes));
  }

  /** Asks for a doorbell. False if a frame came meanwhile, so that the reader must go on. */
  sleep(): boolean {
    Atomics.store(this.control, READER_SLEEPS, 1);
    if (!this.hasFrame) return true;
    Atomics.store(this.control, READER_SLEEPS, 0);
    return false;
  }

  takeWaitingWriter(): boolean {
    return Atomics.exchange(this.control, WRITER_WAITS, 0) === 1;
  }

  private placeOf(offset: number): number {
    return (this.position + offset) & (this.capacity - 1);
  }

  private advance(dataBytes: number): number {
    const frameBytes = HEADER_BYTES + ((dataBytes + HEADER_BYTES - 1) & -HEADER_BYTES);
    return (this.position = (this.position + frameBytes) | 0);
  }
}
