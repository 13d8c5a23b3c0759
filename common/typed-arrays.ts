/** A copy with as much room again, filled with zeros. */
export function doubled<Kind extends Float64Array | Int32Array>(numbers: Kind): Kind {
  const larger = new (numbers.constructor as new (length: number) => Kind)(2 * numbers.length);
  larger.set(numbers);
  return larger;
}

/** At each place, the sum of the values up to it and its own. */
export function runningTotals(values: ArrayLike<number>): Float64Array {
  const totals = new Float64Array(values);
  for (let at = 1; at < totals.length; at++) totals[at] += totals[at - 1];
  return totals;
}

/** The values that have these running totals. */
export function differences(totals: Float64Array): Float64Array {
  return totals.map((total, at) => total - (totals[at - 1] ?? 0));
}

/** Binary search in rising numbers. Gives the last index if none is above. */
export function firstAbove(numbers: Float64Array, limit: number): number {
  let low = 0;
  for (let length = numbers.length; length > 1;) {
    const half = length >>> 1;
    // Without a branch, which the processor could not predict.
    low += half * +(numbers[low + half - 1] <= limit);
    length -= half;
  }
  return low;
}

/** How many things there are, if these are their numbers from 0. */
export function countNumbered(numbers: Uint32Array): number {
  return numbers.reduce((most, number) => Math.max(most, number), 0) + 1;
}

export type Numbers = Uint32Array | Float64Array;

export interface NumbersKind<Kind extends Numbers> {
  new (memory: ArrayBufferLike): Kind;
  BYTES_PER_ELEMENT: number;
}

/** Zeros, in memory that threads can share without a copy. */
export function sharedArray<Kind extends Numbers>(kind: NumbersKind<Kind>, length: number): Kind {
  return new kind(new SharedArrayBuffer(length * kind.BYTES_PER_ELEMENT));
}

const BLOCK_LENGTH = 2 ** 18;

/** A list that grows to a length not known in advance, and never needs much more memory than its numbers do. */
export class NumberList<Kind extends Numbers> {
  length = 0;
  private readonly blocks: Kind[] = [];
  private last!: Kind;

  constructor(private readonly kind: NumbersKind<Kind>) {}

  push(value: number): void {
    const at = this.length++ % BLOCK_LENGTH;
    if (at === 0) {
      const bytes = BLOCK_LENGTH * this.kind.BYTES_PER_ELEMENT;
      this.last = new this.kind(new ArrayBuffer(bytes, { maxByteLength: bytes }));
      this.blocks.push(this.last);
    }
    this.last[at] = value;
  }

  /** Moves the numbers into one shared array. The list cannot be used afterwards. */
  take(): Kind {
    const all = sharedArray(this.kind, this.length);
    this.blocks.forEach((block, index) => {
      const start = index * BLOCK_LENGTH;
      all.set(block.subarray(0, Math.min(BLOCK_LENGTH, this.length - start)), start);
      // This frees it at once. The garbage collector would wait until all had been copied.
      (block.buffer as ArrayBuffer).resize(0);
    });
    return all;
  }
}
