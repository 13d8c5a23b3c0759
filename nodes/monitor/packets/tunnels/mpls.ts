import type { Cursor, Next } from '../cursor.ts';
import { ETHERNET_BYTES, ETHERNET_TYPE_AT } from '../ethernet.ts';
import { EtherType } from '../header-types.ts';
import { ipPacketBytes, ipTypeAt, versionAt } from '../ip.ts';

const ENTRY = { bytes: 4, labelShift: 12, isBottom: 0x100 } as const;
const CONTROL_WORD_BYTES = 4;
/** What a pseudowire has in the place of IP's version (RFC 4385). */
const CONTROL_WORD = 0;
const MAINTENANCE_CHANNEL = 1;
/** Padding and a frame's checksum may follow a packet. */
const MOST_TRAILING_BYTES = 32;
const FRAME_TYPES: number[] = [
  EtherType.ipv4,
  EtherType.ipv6,
  EtherType.arp,
  EtherType.vlan,
  EtherType.serviceVlan,
  EtherType.pppoeSession,
  EtherType.mpls,
];

/** A stack of labels (RFC 3032). */
export function readMpls(cursor: Cursor): Next {
  for (let entry = 0; (entry & ENTRY.isBottom) === 0; cursor.at += ENTRY.bytes) {
    if (!cursor.has(ENTRY.bytes)) return cursor.tooShort();
    entry = cursor.int32(0);
    cursor.addToPath(entry >>> ENTRY.labelShift);
  }
  return readPayloadType(cursor);
}

/**
 * Only the routers know what a label stands for, so the payload must tell: IP, or a pseudowire's Ethernet frame
 * (RFC 4448) with or without a control word. A MAC address may start like either of the others.
 */
function readPayloadType(cursor: Cursor): Next {
  const isMaintenance = cursor.has(1) && versionAt(cursor, 0) === MAINTENANCE_CHANNEL;
  if (!cursor.has(CONTROL_WORD_BYTES + ETHERNET_BYTES)) return isMaintenance ? 'notTcp' : cursor.tooShort();
  const ipBytes = ipPacketBytes(cursor);
  const trailingBytes = cursor.end - cursor.at - (ipBytes ?? Infinity);
  if (trailingBytes >= 0 && trailingBytes <= MOST_TRAILING_BYTES) return ipTypeAt(cursor, 0);
  if (versionAt(cursor, 0) === CONTROL_WORD && isFrameAt(cursor, CONTROL_WORD_BYTES))
    return cursor.pass(CONTROL_WORD_BYTES, EtherType.ethernet);
  if (isFrameAt(cursor, 0)) return EtherType.ethernet;
  if (ipBytes !== undefined) return ipTypeAt(cursor, 0);
  return isMaintenance ? 'notTcp' : cursor.unread('MPLS with an unknown payload');
}

function isFrameAt(cursor: Cursor, offset: number): boolean {
  return FRAME_TYPES.includes(cursor.uint16(offset + ETHERNET_TYPE_AT));
}
