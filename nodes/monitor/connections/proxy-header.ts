import type { Sink } from './reassembly.ts';

// A load balancer may open a connection with a header that names the client it speaks for. HAProxy's
// proxy-protocol.txt defines two versions: a line of text (section 2.1) and a binary block (section 2.2).

const V1_STARTS = ['PROXY TCP4 ', 'PROXY TCP6 ', 'PROXY UNKNOWN'];
const V1_MOST_BYTES = 107;
const V2_SIGNATURE = '\r\n\r\n\0\r\nQUIT\n';
/** The length of what follows the fixed part: the addresses, and any type-length-value fields. */
const V2_LENGTH_AT = 14;
const V2_FIXED_BYTES = 16;
const STARTS = [...V1_STARTS, V2_SIGNATURE];
const FIRST_BYTES = STARTS.map((start) => start.charCodeAt(0));
const NOTHING = Buffer.alloc(0);

/** The length of the PROXY header that these bytes start with: 0 if there is none, and undefined if it takes more bytes to tell. */
export function proxyHeaderBytes(bytes: Buffer): number | undefined {
  if (!FIRST_BYTES.includes(bytes[0])) return 0;
  const text = bytes.toString('latin1', 0, V1_MOST_BYTES);
  if (!STARTS.some((start) => text.startsWith(start) || start.startsWith(text))) return 0;
  if (text[0] === V2_SIGNATURE[0])
    return bytes.length < V2_FIXED_BYTES ? undefined : V2_FIXED_BYTES + bytes.readUInt16BE(V2_LENGTH_AT);
  const lineBytes = text.indexOf('\n') + 1;
  return lineBytes === 0 && text.length < V1_MOST_BYTES ? undefined : lineBytes;
}

/** Passes on a client's stream without the PROXY headers at its start. Each proxy of a chain may have added one. */
export class ProxyHeaderFilter implements Sink {
  private isPastHeaders = false;
  /** Bytes that may yet turn out to be a header, as "PRO" may also begin PROPFIND. */
  private held: Buffer = NOTHING;
  /** What is still to come of a header whose length is known. */
  private leftBytes = 0;

  constructor(private readonly sink: Sink) {}

  onBytes(bytes: Buffer): void {
    if (this.isPastHeaders) return this.sink.onBytes(bytes);
    let rest = this.held.length > 0 ? Buffer.concat([this.held, bytes]) : bytes;
    this.held = NOTHING;
    for (;;) {
      if (this.leftBytes > 0) rest = rest.subarray(this.skip(rest.length));
      if (rest.length === 0) return;
      const headerBytes = proxyHeaderBytes(rest);
      if (headerBytes === undefined) return void (this.held = Buffer.from(rest));
      if (headerBytes === 0) break;
      this.leftBytes = headerBytes;
    }
    this.isPastHeaders = true;
    this.sink.onBytes(rest);
  }

  onMissing(count: number): void {
    const beyondHeader = count - this.skip(count);
    if (beyondHeader === 0) return;
    if (this.held.length > 0) this.sink.onBytes(this.held);
    this.held = NOTHING;
    this.isPastHeaders = true;
    this.sink.onMissing(beyondHeader);
  }

  /** Returns how many of the next `count` bytes belong to the header. */
  private skip(count: number): number {
    const skipped = Math.min(count, this.leftBytes);
    this.leftBytes -= skipped;
    return skipped;
  }
}
