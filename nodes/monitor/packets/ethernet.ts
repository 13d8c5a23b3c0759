import type { Cursor, Next } from './cursor.ts';
import { EtherType } from './header-types.ts';

export const ETHERNET_BYTES = 14;
export const ETHERNET_TYPE_AT = 12;

const VLAN_TAG_BYTES = 4;
const VLAN_ID_BITS = 0x0fff;
const VLAN_TYPE_AT = 2;

const PPPOE_BYTES = 6;
const PPPOE_SESSION_AT = 2;
const PPP_PROTOCOL_BYTES = 2;
const PPP_PROTOCOLS = new Map<number, number>([
  [0x0021, EtherType.ipv4],
  [0x0057, EtherType.ipv6],
  [0x0281, EtherType.mpls],
]);
/** From here up, PPP's protocols carry no user's traffic (RFC 1661, section 2). */
const PPP_CONTROL_FROM = 0x4000;

/** A frame inside a tunnel. */
export function readEthernet(cursor: Cursor): Next {
  if (!cursor.has(ETHERNET_BYTES)) return cursor.tooShort();
  // Switches and clouds mirror frames this way, and can be told to send only the start of each.
  cursor.mayBeCut = true;
  return cursor.pass(ETHERNET_BYTES, cursor.uint16(ETHERNET_TYPE_AT));
}

export function readVlanTag(cursor: Cursor): Next {
  if (!cursor.has(VLAN_TAG_BYTES)) return cursor.tooShort();
  cursor.addToPath(cursor.uint16(0) & VLAN_ID_BITS);
  return cursor.pass(VLAN_TAG_BYTES, cursor.uint16(VLAN_TYPE_AT));
}

/** PPP over Ethernet (RFC 2516), and the PPP header in it. */
export function readPppoe(cursor: Cursor): Next {
  if (!cursor.has(PPPOE_BYTES + PPP_PROTOCOL_BYTES)) return cursor.tooShort();
  cursor.addToPath(cursor.uint16(PPPOE_SESSION_AT));
  // A protocol's last byte is odd, and a first byte of 0 may be left out (RFC 1661, section 6.5).
  const isShort = (cursor.uint8(PPPOE_BYTES) & 1) === 1;
  const protocol = isShort ? cursor.uint8(PPPOE_BYTES) : cursor.uint16(PPPOE_BYTES);
  if (protocol >= PPP_CONTROL_FROM) return 'notTcp';
  const next = PPP_PROTOCOLS.get(protocol) ?? cursor.unread('PPP that is not plain IP');
  return cursor.pass(PPPOE_BYTES + (isShort ? 1 : PPP_PROTOCOL_BYTES), next);
}
