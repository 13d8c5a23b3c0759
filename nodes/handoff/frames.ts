import { SERVICE_ADDRESS } from '../../topologies/hosts.ts';
import { VNET_HEADER_BYTES } from '../io/virtio-header.ts';
import { ACK, SYN } from '../monitor/packets/decode.ts';
import {
  DROP,
  type FilterStep,
  IF_EQUAL,
  KEEP,
  LOAD_BYTE,
  LOAD_HALF,
  LOAD_HALF_AFTER_IP,
  LOAD_IP_LENGTH,
  LOAD_WORD,
} from '../native/filter.ts';
import { type Endpoint, ipOf } from '../native/sockets.ts';

// Reading and changing TCP segments in Ethernet frames, as a packet socket gives them.

const ETHERNET_HEADER_BYTES = 14;
const ETHERNET = VNET_HEADER_BYTES;
const IP = ETHERNET + ETHERNET_HEADER_BYTES;
const ETHER_TYPE = 12;
const IP_PROTOCOL = 9;
const IP_SOURCE = 12;
const IP_DESTINATION = 16;
const TCP_SOURCE = 0;
const TCP_DESTINATION = 2;
const TCP_SEQUENCE = 4;
const TCP_ACKNOWLEDGED = 8;
const TCP_FLAGS = 13;
const ETHER_TYPE_IPV4 = 0x0800;
const PROTOCOL_TCP = 6;
const SERVICE_IP = ipOf(SERVICE_ADDRESS);

function tcpStart(frame: Buffer): number {
  return IP + 4 * (frame[IP] & 0xf);
}

/** What tells one connection to the service from another. */
export interface Ends {
  clientIp: number;
  clientPort: number;
  serverIp: number;
}

/** One number for a connection to a host, which has the cluster's address and at most one other. */
export function flowKey({ clientIp, clientPort, serverIp }: Ends): number {
  return keyOf(clientIp, clientPort, serverIp);
}

function keyOf(clientIp: number, clientPort: number, serverIp: number): number {
  return (clientIp * 0x10000 + clientPort) * 2 + (serverIp === SERVICE_IP ? 0 : 1);
}

export function flowKeyOf(frame: Buffer): number {
  const clientPort = frame.readUInt16BE(tcpStart(frame) + TCP_SOURCE);
  return keyOf(frame.readUInt32BE(IP + IP_SOURCE), clientPort, frame.readUInt32BE(IP + IP_DESTINATION));
}

export function isSyn(frame: Buffer): boolean {
  return (frame[tcpStart(frame) + TCP_FLAGS] & (SYN | ACK)) === SYN;
}

export function sequenceOf(frame: Buffer): number {
  return frame.readUInt32BE(tcpStart(frame) + TCP_SEQUENCE);
}

/** How many bytes a segment acknowledges beyond a sequence number. Sequence numbers wrap at 32 bits. */
export function acknowledgedBeyond(frame: Buffer, sequence: number): number {
  const tcp = tcpStart(frame);
  return frame[tcp + TCP_FLAGS] & ACK
    ? Math.max(0, (frame.readUInt32BE(tcp + TCP_ACKNOWLEDGED) - sequence) | 0)
    : 0;
}

/** The twelve bytes that start an Ethernet header. */
export function macPair(destination: string, source: string): Buffer {
  return Buffer.from((destination + source).replaceAll(':', ''), 'hex');
}

export function readdress(frame: Buffer, macs: Buffer): void {
  frame.set(macs, ETHERNET);
}

/** A packet filter that passes only TCP segments to one or two endpoints of one port. It sees frames without the virtio header. */
export function filterFor([{ ip, port }, other]: Endpoint[]): FilterStep[] {
  // A failed test skips to the last step.
  return [
    [LOAD_HALF, 0, 0, ETHER_TYPE],
    [IF_EQUAL, 0, 9, ETHER_TYPE_IPV4],
    [LOAD_BYTE, 0, 0, ETHERNET_HEADER_BYTES + IP_PROTOCOL],
    [IF_EQUAL, 0, 7, PROTOCOL_TCP],
    [LOAD_WORD, 0, 0, ETHERNET_HEADER_BYTES + IP_DESTINATION],
    [IF_EQUAL, 1, 0, ip],
    [IF_EQUAL, 0, 4, other?.ip ?? ip],
    [LOAD_IP_LENGTH, 0, 0, ETHERNET_HEADER_BYTES],
    [LOAD_HALF_AFTER_IP, 0, 0, ETHERNET_HEADER_BYTES + TCP_DESTINATION],
    [IF_EQUAL, 0, 1, port],
    KEEP,
    DROP,
  ];
}
