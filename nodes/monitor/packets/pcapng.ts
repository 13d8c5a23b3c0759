import { closeSync, openSync, readSync } from 'node:fs';
import { MB } from '../../../common/numbers.ts';
import type { Frame } from './decode.ts';

const Block = { section: 0x0a0d0d0a, interface: 1, oldPacket: 2, simplePacket: 3, packet: 6 } as const;
const LITTLE_ENDIAN = 0x4d;
/** A block's type and length, and after it the length again. */
const HEAD_BYTES = 8;
const TAIL_BYTES = 4;
const PACKET_DATA_AT = 28;
const LARGEST_BLOCK_BYTES = 16 * MB;
const OPTIONS_AT = 16;
/** Codes of an interface's options. */
const TIME_RESOLUTION = 9;
const TIME_OFFSET = 14;

interface Interface {
  linkType: number;
  ticksAMs: number;
  offsetMs: number;
}

/**
 * libpcap stops at an interface whose link type or snapshot length differs from the first one's, as in a capture
 * of several at once. This reads on, after the packets that libpcap gave. Returns false if the file is cut or damaged.
 */
export function readPcapng(file: string, skipped: number, onFrame: (frame: Frame) => void): boolean {
  const fd = openSync(file, 'r');
  const block = Buffer.alloc(LARGEST_BLOCK_BYTES);
  const view = new DataView(block.buffer);
  let interfaces: Interface[] = [];
  let isLittle = true;
  const word = (at: number): number => view.getUint32(at, isLittle);
  try {
    for (let packets = 0; ;) {
      const read = readSync(fd, block, 0, HEAD_BYTES + TAIL_BYTES, null);
      if (read < HEAD_BYTES + TAIL_BYTES) return read === 0;
      if (word(0) === Block.section) [interfaces, isLittle] = [[], block[HEAD_BYTES] === LITTLE_ENDIAN];
      const type = word(0);
      const length = word(4);
      if (length < read || length > block.length) return false;
      if (readSync(fd, block, read, length - read, null) < length - read) return false;
      if (word(length - TAIL_BYTES) !== length) return false;

      if (type === Block.interface) interfaces.push(interfaceIn(view, length, isLittle));
      const isPacket = type === Block.packet || type === Block.oldPacket || type === Block.simplePacket;
      if (!isPacket || packets++ < skipped) continue;
      const from: Interface | undefined = interfaces[word(8)];
      if (type !== Block.packet || from === undefined || PACKET_DATA_AT + word(20) + TAIL_BYTES > length)
        return false;
      onFrame({
        linkType: from.linkType,
        bytes: block.subarray(PACKET_DATA_AT),
        capturedBytes: word(20),
        wireBytes: word(24),
        timeMs: from.offsetMs + (word(12) * 2 ** 32 + word(16)) / from.ticksAMs,
      });
    }
  } finally {
    closeSync(fd);
  }
}

function interfaceIn(view: DataView, length: number, isLittle: boolean): Interface {
  const found = { linkType: view.getUint16(HEAD_BYTES, isLittle), ticksAMs: 1000, offsetMs: 0 };
  for (let at = OPTIONS_AT; at + 8 + TAIL_BYTES <= length;) {
    const code = view.getUint16(at, isLittle);
    const resolution = view.getUint8(at + 4);
    if (code === TIME_RESOLUTION) found.ticksAMs = (resolution & 0x80 ? 2 : 10) ** (resolution & 0x7f) / 1000;
    if (code === TIME_OFFSET) found.offsetMs = 1000 * Number(view.getBigInt64(at + 4, isLittle));
    at += 4 + 4 * Math.ceil(view.getUint16(at + 2, isLittle) / 4);
  }
  return found;
}
