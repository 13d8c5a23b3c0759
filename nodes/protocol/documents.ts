import { KB, MB } from '../../common/numbers.ts';
import { hashNumber, hashText } from '../../common/random.ts';

// The names and contents of a workload's files.

/** A prime, so that no shift by a round number of bytes gives the same content again. */
const PATTERN_BYTES = MB - 3;
/** Workloads number their targets below this, and other names hash to numbers above it. */
const FIRST_HASHED_TARGET = 2 ** 32;
const TARGET_NUMBER = /^\d{1,9}$/;

const ZEROS = Buffer.alloc(64 * KB);
let pattern: Buffer | undefined;

/**
 * A target's bytes from an offset on: at most `length`, and at least one. Every file is a window on one
 * random pattern, starting at its own place, so a client can check a reply without a copy of the file.
 */
export function contentAt(target: number, offset: number, length: number): Buffer {
  pattern ??= Buffer.from(
    new Uint32Array(MB / 4).map((_, index) => hashNumber(index)).buffer,
    0,
    PATTERN_BYTES,
  );
  const start = (hashNumber(target) + offset) % PATTERN_BYTES;
  return pattern.subarray(start, start + length);
}

/** A file has zeros from `writtenBytes` on. */
export function isContent(bytes: Buffer, target: number, offset: number, writtenBytes = Infinity): boolean {
  for (let checked = 0; checked < bytes.length;) {
    const [at, left] = [offset + checked, bytes.length - checked];
    const expected =
      at < writtenBytes ? contentAt(target, at, Math.min(left, writtenBytes - at)) : ZEROS.subarray(0, left);
    if (expected.compare(bytes, checked, checked + expected.length) !== 0) return false;
    checked += expected.length;
  }
  return true;
}

/** The target of a URL or a path. A workload's file is `prefix` and a number. */
export function targetNamed(name: string, prefix: string): number {
  const rest = name.startsWith(prefix) ? name.slice(prefix.length) : '';
  return TARGET_NUMBER.test(rest) ? Number(rest) : FIRST_HASHED_TARGET + hashText(name);
}
