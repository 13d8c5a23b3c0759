/** A source of numbers in [0, 1). */
export type Random = () => number;

const TWO_TO_32 = 2 ** 32;
const FEISTEL_ROUNDS = 4;
const SHUFFLE_BLOCK_LENGTH = 256;
export const GOLDEN_RATIO_32 = 0x9e3779b9;

/**
 * A repeatable stream of random numbers. Each purpose gets its own stream from the same seed,
 * so that drawing more numbers for one purpose does not disturb another.
 */
export function seededRandom(seed: number, purpose: string): Random {
  const stream = streamOf(seed, purpose);
  let index = 0;
  return () => randomAt(stream, index++);
}

export function streamOf(seed: number, purpose: string): number {
  return hashPair(seed, hashText(purpose));
}

/** Any number of a stream, without drawing the ones before it: processes can share a stream this way. */
export function randomAt(stream: number, index: number): number {
  return hashPair(stream, index) / TWO_TO_32;
}

/** The gap before the next event of a Poisson process. */
export function exponential(random: Random, mean: number): number {
  return -mean * Math.log(1 - random());
}

/** A normal number of mean 0 and deviation 1, by Box and Muller's method. */
export function normal(random: Random): number {
  return Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random());
}

/** Scatters a whole number over 32 bits, with the finalizer of MurmurHash3. */
export function hashNumber(value: number): number {
  let hash = (value + GOLDEN_RATIO_32) | 0;
  hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
  hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
  return (hash ^ (hash >>> 16)) >>> 0;
}

export function hashPair(first: number, second: number): number {
  return hashNumber(hashNumber(first) ^ hashNumber(Math.imul(second, GOLDEN_RATIO_32)));
}

/** 32-bit FNV-1a. */
export function hashText(text: string): number {
  let hash = 0x811c9dc5;
  for (let i = 0; i < text.length; i++) hash = Math.imul(hash ^ text.charCodeAt(i), 0x01000193);
  return hash >>> 0;
}

/** Fisher and Yates's shuffle, in place. */
export function shuffle(items: Uint32Array | Float32Array, random: Random): void {
  // A block of places is drawn first, so that the swaps' waits for main memory overlap.
  const others = new Uint32Array(Math.min(SHUFFLE_BLOCK_LENGTH, items.length));
  for (let last = items.length - 1; last > 0; last -= others.length) {
    const count = Math.min(others.length, last);
    for (let step = 0; step < count; step++) others[step] = Math.floor(random() * (last - step + 1));
    for (let step = 0; step < count; step++) {
      const item = items[last - step];
      items[last - step] = items[others[step]];
      items[others[step]] = item;
    }
  }
}

/** Where `index` goes in a random order of 0 to `length` - 1, without making that order. */
export function shuffledAt(stream: number, index: number, length: number): number {
  // A Feistel network orders the numbers of an even count of bits. One that is too large goes through it again.
  const halfBits = Math.max(1, (33 - Math.clz32(length - 1)) >> 1);
  const mask = (1 << halfBits) - 1;
  let value = index;
  do {
    let left = value >>> halfBits;
    let right = value & mask;
    for (let round = 0; round < FEISTEL_ROUNDS; round++) {
      const mixed = left ^ (hashNumber(stream ^ ((round << 16) | right)) & mask);
      left = right;
      right = mixed;
    }
    value = ((left << halfBits) | right) >>> 0;
  } while (value >= length);
  return value;
}
