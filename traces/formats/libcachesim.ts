import { objectEntry, type RecordFormat, type RecordLayout } from './format.ts';

// libCacheSim's binary formats. A record is little-endian, and starts with a time of 32 bits, an id of 64 and a size.

const ORACLE_BYTES = 24;
const LCS_MAGIC = 0x123456789abcdef0n;
const LCS_HEADER_BYTES = 8192;
/** For versions 1 to 8. From version 3 on, a size has 64 bits. */
const LCS_RECORD_BYTES = [24, 28, 36, 40, 44, 52, 68, 100];

/** It has no header. Its last field is the number of the next request for the object, or -1 or 2^63 - 1 for none. */
export const oracleGeneral: RecordFormat = {
  names: ['oracle-general'],
  open(start, isChosen) {
    const count = Math.floor(start.length / ORACLE_BYTES);
    const isRecord = (at: number): boolean =>
      [0, 1, -1, 2 ** 31 - 1].includes(start.readInt32LE(at + 20)) && start.readUInt32LE(at + 12) > 0;
    const fitting = Array.from({ length: count }, (_, index) => isRecord(index * ORACLE_BYTES)).filter(
      Boolean,
    );
    // Some objects have no size, and text never fits at all.
    return isChosen || 2 * fitting.length > count
      ? layoutOf('oracle-general', 0, ORACLE_BYTES, false)
      : undefined;
  },
};

/** Its header has the magic number at both ends. */
export const lcs: RecordFormat = {
  names: ['lcs'],
  open(start) {
    if (start.length < LCS_HEADER_BYTES) return undefined;
    const version = Number(start.readBigUInt64LE(8));
    const recordBytes = LCS_RECORD_BYTES[version - 1];
    const isMarked = [0, LCS_HEADER_BYTES - 8].every((at) => start.readBigUInt64LE(at) === LCS_MAGIC);
    return isMarked && recordBytes ? layoutOf('lcs', LCS_HEADER_BYTES, recordBytes, version >= 3) : undefined;
  },
};

function layoutOf(
  name: string,
  headerBytes: number,
  recordBytes: number,
  hasLongSize: boolean,
): RecordLayout {
  return {
    headerBytes,
    recordBytes,
    read(bytes, at) {
      const size = bytes.readUInt32LE(at + 12) + (hasLongSize ? 2 ** 32 * bytes.readUInt32LE(at + 16) : 0);
      return objectEntry(name, bytes.toString('latin1', at + 4, at + 12), size, bytes.readUInt32LE(at));
    },
  };
}
