import { HTTP_PORT, RTO_MIN_MS } from '../../topologies/hosts.ts';
import { ACK } from '../monitor/packets/decode.ts';
import { endpoint, LOOPBACK, rawIpSocket, sendTo } from '../native/sockets.ts';
import { must } from '../native/sys.ts';
import type { TcpState } from '../protocol/messages.ts';

// TCP_REPAIR cannot set a socket's round-trip estimate. But Linux takes a sample from the timestamp
// that an ACK echoes. So a restored socket is given an old byte to send, and this ACK of it.

/** The first timeout of a socket that has no estimate, on a host that remembers none for the client. */
const FALLBACK_TIMEOUT_MS = 3000;

/** Offsets in the packet. */
const IP_TTL = 8;
const IP_PROTOCOL = 9;
const IP_SOURCE = 12;
const IP_DESTINATION = 16;
const TCP = 20;
const SOURCE_PORT = TCP;
const DESTINATION_PORT = TCP + 2;
const SEQUENCE = TCP + 4;
const ACKNOWLEDGED = TCP + 8;
const HEADER_WORDS = TCP + 12;
const FLAGS = TCP + 13;
const WINDOW = TCP + 14;
const CHECKSUM = TCP + 16;
const OPTIONS = TCP + 20;
const ECHO = TCP + 28;
const TCP_BYTES = 32;
const IPV4_WITHOUT_OPTIONS = 0x45;
const PROTOCOL_TCP = 6;
/** Two of padding, then the kind and length of timestamps. */
const TIMESTAMP_OPTION = [1, 1, 8, 10];

/** The kernel fills in the rest of the IP header. The client's own timestamp stays 0, which Linux takes for unknown. */
const packet = Buffer.alloc(TCP + TCP_BYTES);
packet[0] = IPV4_WITHOUT_OPTIONS;
packet[IP_TTL] = 64;
packet[IP_PROTOCOL] = PROTOCOL_TCP;
packet.writeUInt16BE(HTTP_PORT, DESTINATION_PORT);
packet[HEADER_WORDS] = (TCP_BYTES / 4) << 4;
packet[FLAGS] = ACK;
packet.set(TIMESTAMP_OPTION, OPTIONS);

/** It is routed to here whatever its header says, so it crosses no NIC and is in no capture. */
const THIS_HOST = endpoint(LOOPBACK, 0);
let socket: number | undefined;

/** What is known of the new socket. */
export interface Restored {
  /** The sequence number after the old byte. */
  acknowledged: number;
  /** The client's window, as a header has it. */
  scaledWindow: number;
  /** The socket's own clock, in milliseconds. */
  timestamp: number;
  /** Its retransmission timeout so far, in real time. */
  timeoutMs: number;
}

/** Shows a restored socket an ACK from its client that seems to have taken the connection's round trip. */
export function showRoundTrip(state: TcpState, restored: Restored, slowdown: number): void {
  const { acknowledged, scaledWindow, timestamp, timeoutMs } = restored;
  const roundTripMs = Math.max(1, Math.round(state.roundTripUs / 1000));
  // A host remembers the round trips of a client's earlier connections. If those were longer, an accepted socket takes its
  // first timeout from them, because a SYN is small and quick. So must this one, and an echo of 0 gives it no sample.
  const measuredTimeoutMs = roundTripMs + Math.max(2 * roundTripMs, RTO_MIN_MS * slowdown);
  const remembersLonger = timeoutMs !== FALLBACK_TIMEOUT_MS && timeoutMs > measuredTimeoutMs;
  packet.writeUInt32BE(state.clientIp, IP_SOURCE);
  packet.writeUInt32BE(state.serverIp, IP_DESTINATION);
  packet.writeUInt16BE(state.clientPort, SOURCE_PORT);
  packet.writeUInt32BE(state.receiveNext, SEQUENCE);
  packet.writeUInt32BE(acknowledged, ACKNOWLEDGED);
  packet.writeUInt16BE(Math.min(0xffff, scaledWindow), WINDOW);
  packet.writeUInt32BE(remembersLonger ? 0 : (timestamp - roundTripMs) >>> 0, ECHO);
  packet.writeUInt16BE(0, CHECKSUM);
  packet.writeUInt16BE(checksum(), CHECKSUM);
  must('restore the round trip', sendTo((socket ??= rawIpSocket()), packet, THIS_HOST));
}

/** It covers the protocol, the length, the two addresses and the segment. */
function checksum(): number {
  let sum = PROTOCOL_TCP + TCP_BYTES;
  for (let at = IP_SOURCE; at < packet.length; at += 2) sum += packet.readUInt16BE(at);
  while (sum > 0xffff) sum = (sum & 0xffff) + (sum >>> 16);
  return ~sum & 0xffff;
}
