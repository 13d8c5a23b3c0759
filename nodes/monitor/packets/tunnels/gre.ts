import type { Cursor, Next } from '../cursor.ts';
import { EtherType } from '../header-types.ts';
import { ipTypeAt } from '../ip.ts';

// Generic Routing Encapsulation (RFC 2784 and 2890), and ERSPAN, by which a switch sends copies of frames
// in GRE (draft-foschiano-erspan-03).

const GRE = {
  bytes: 4,
  hasChecksum: 0x8000,
  hasRouting: 0x4000,
  hasKey: 0x2000,
  hasSequence: 0x1000,
  versionBits: 0x0007,
  typeAt: 2,
  /** Of each of the checksum, the key and the sequence number. */
  optionBytes: 4,
} as const;
const PPTP_VERSION = 1;
const KEEPALIVE = 0;
const NEXT_HOP_RESOLUTION = 0x2001;
/** What routers say to each other in a tunnel. */
const CONTROL_TYPES: number[] = [KEEPALIVE, NEXT_HOP_RESOLUTION, EtherType.arp];
const PAYLOAD_TYPES: number[] = [
  EtherType.ipv4,
  EtherType.ipv6,
  EtherType.ethernet,
  EtherType.mpls,
  EtherType.mplsMulticast,
  EtherType.pppoeSession,
  EtherType.erspan,
  EtherType.erspan3,
];

/** NVGRE's key is a network, from 4096 up, and then a byte that differs between flows (RFC 7637). */
const NVGRE = { firstNetwork: 0x1000, flowBits: 8 } as const;

const ERSPAN_SESSION_AT = 2;
const ERSPAN_SESSION_BITS = 0x03ff;
const ERSPAN2_BYTES = 8;
const ERSPAN3 = {
  bytes: 12,
  flagsAt: 10,
  frameTypeBits: 0x7c00,
  ethernetFrame: 0x0000,
  ipPacket: 0x0800,
  isEgress: 0x0008,
  hasSubheader: 0x0001,
  subheaderBytes: 8,
} as const;

export function readGre(cursor: Cursor): Next {
  if (!cursor.has(GRE.bytes)) return cursor.tooShort();
  const flags = cursor.uint16(0);
  const type = cursor.uint16(GRE.typeAt);
  if ((flags & GRE.versionBits) === PPTP_VERSION) return cursor.unread('PPTP');
  if (CONTROL_TYPES.includes(type)) return 'notTcp';
  if (flags & (GRE.versionBits | GRE.hasRouting) || !PAYLOAD_TYPES.includes(type))
    return cursor.unread('GRE of an unknown kind');

  const bytesOf = (option: number): number => (flags & option ? GRE.optionBytes : 0);
  const keyAt = GRE.bytes + bytesOf(GRE.hasChecksum);
  const headerBytes = keyAt + bytesOf(GRE.hasKey) + bytesOf(GRE.hasSequence);
  if (!cursor.has(headerBytes)) return cursor.tooShort();
  const isMirror = type === EtherType.erspan || type === EtherType.erspan3;
  if (flags & GRE.hasKey && !isMirror) cursor.enterNetwork(networkOf(cursor.int32(keyAt) >>> 0, type));
  // ERSPAN type I has no header of its own. Only the lack of a sequence number tells it from type II.
  const isTypeOne = type === EtherType.erspan && (flags & GRE.hasSequence) === 0;
  return cursor.pass(headerBytes, isTypeOne ? EtherType.ethernet : type);
}

export function readErspan2(cursor: Cursor): Next {
  if (!cursor.has(ERSPAN2_BYTES)) return cursor.tooShort();
  cursor.addToPath(cursor.uint16(ERSPAN_SESSION_AT) & ERSPAN_SESSION_BITS);
  return cursor.pass(ERSPAN2_BYTES, EtherType.ethernet);
}

export function readErspan3(cursor: Cursor): Next {
  if (!cursor.has(ERSPAN3.bytes)) return cursor.tooShort();
  const flags = cursor.uint16(ERSPAN3.flagsAt);
  cursor.addToPath(cursor.uint16(ERSPAN_SESSION_AT) & ERSPAN_SESSION_BITS);
  cursor.addToPath(flags & ERSPAN3.isEgress);
  const headerBytes = ERSPAN3.bytes + (flags & ERSPAN3.hasSubheader ? ERSPAN3.subheaderBytes : 0);
  const frameType = flags & ERSPAN3.frameTypeBits;
  if (frameType === ERSPAN3.ethernetFrame) return cursor.pass(headerBytes, EtherType.ethernet);
  if (frameType !== ERSPAN3.ipPacket) return cursor.unread('ERSPAN of an unknown kind');
  if (!cursor.has(headerBytes + 1)) return cursor.tooShort();
  cursor.mayBeCut = true;
  return cursor.pass(headerBytes, ipTypeAt(cursor, headerBytes));
}

function networkOf(key: number, type: number): number {
  const network = key >>> NVGRE.flowBits;
  return type === EtherType.ethernet && network >= NVGRE.firstNetwork ? network : key;
}
