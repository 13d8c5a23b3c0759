import { mix } from '../hash.ts';

/** Why a frame gives no TCP segment. A `udpFragment` comes after the first, so it has no port to say what it carries. */
export type Stop = 'notTcp' | 'unreadTunnel' | 'damaged' | 'fragments' | 'udpFragment' | 'headersCut';

/** The type of the header that comes next, from header-types.ts, or why there is none to read. */
export type Next = number | Stop;

/** Reads the header at the cursor, and moves past it. It trusts no length in the frame. */
export type HeaderReader = (cursor: Cursor) => Next;

export const NO_NETWORK = -1;

/** A place in a frame, and what the headers before it have said. Offsets count from the frame's start. */
export class Cursor {
  bytes: Buffer = Buffer.alloc(0);
  at = 0;
  /** Where the innermost packet so far ended on the wire. */
  end = 0;
  /** Where the bytes that we have of it end. */
  capturedEnd = 0;
  /** Whether what comes next may be only the start of a packet, as in a first fragment or from a mirror that cuts. */
  mayBeCut = false;
  /** Whether it was. */
  wasCut = false;
  /** Where the innermost IP header starts. */
  ipAt = 0;
  isFirstFragment = false;
  /** A hash of the interface, tags and tunnels that the packet was seen in. 0 if there are none. */
  path = 0;
  /** The innermost virtual network: a VXLAN or Geneve network identifier (VNI), or a GRE key. */
  network = NO_NETWORK;
  /** The tunnel's name, after `unreadTunnel`. */
  tunnel = '';

  start(bytes: Buffer, capturedBytes: number, wireBytes: number): void {
    this.bytes = bytes;
    this.at = this.path = 0;
    this.end = wireBytes;
    this.capturedEnd = capturedBytes;
    this.mayBeCut = this.wasCut = this.isFirstFragment = false;
    this.network = NO_NETWORK;
  }

  /** Whether so many bytes can be read from here. */
  has(count: number): boolean {
    return this.at + count <= this.capturedEnd;
  }

  uint8(offset: number): number {
    return this.bytes[this.at + offset];
  }

  uint16(offset: number): number {
    return (this.uint8(offset) << 8) | this.uint8(offset + 1);
  }

  int32(offset: number): number {
    return (this.uint16(offset) << 16) | this.uint16(offset + 2);
  }

  /** Moves past a header, and returns what follows it. */
  pass(headerBytes: number, next: Next): Next {
    this.at += headerBytes;
    return next;
  }

  /** Narrows to a packet that starts here. False if it cannot be so long. */
  enter(packetBytes: number): boolean {
    const end = this.at + packetBytes;
    if (end > this.end) {
      if (!this.mayBeCut) return false;
      this.wasCut = true;
    }
    this.end = end;
    if (end < this.capturedEnd) this.capturedEnd = end;
    return true;
  }

  addToPath(value: number): void {
    // The lowest bit keeps it from being 0.
    this.path = mix(this.path, value) | 1;
  }

  enterNetwork(network: number): void {
    this.network = network;
    this.addToPath(network);
  }

  tooShort(): Stop {
    return this.capturedEnd < this.end ? 'headersCut' : 'damaged';
  }

  unread(tunnel: string): Stop {
    this.tunnel = tunnel;
    return 'unreadTunnel';
  }
}
