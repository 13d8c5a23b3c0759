// The Internet Cache Protocol, version 2 (RFC 2186).

export const Opcode = { query: 1, hit: 2, miss: 3 } as const;
const VERSION = 2;
/** Offsets. The options, their data and the sender's address lie between the last two, and are zeros. */
const OPCODE = 0;
const VERSION_AT = 1;
const LENGTH = 2;
const NUMBER = 4;
const PAYLOAD = 20;
/** A query has the address of the client that asked before its URL. It is zero, for not known. */
const REQUESTER_BYTES = 4;
const LONGEST_BYTES = 16_384;

export interface IcpMessage {
  opcode: (typeof Opcode)[keyof typeof Opcode];
  /** An answer has that of its query. */
  number: number;
  url: string;
}

function urlStart(opcode: number): number {
  return PAYLOAD + (opcode === Opcode.query ? REQUESTER_BYTES : 0);
}

export function encodeIcp({ opcode, number, url }: IcpMessage): Buffer {
  const bytes = Buffer.alloc(urlStart(opcode) + url.length + 1);
  bytes[OPCODE] = opcode;
  bytes[VERSION_AT] = VERSION;
  bytes.writeUInt16BE(bytes.length, LENGTH);
  bytes.writeUInt32BE(number, NUMBER);
  bytes.write(url, urlStart(opcode), 'latin1');
  return bytes;
}

/** Undefined if it is malformed, or of a kind that we do not use. */
export function decodeIcp(bytes: Buffer): IcpMessage | undefined {
  const opcode = Object.values(Opcode).find((known) => known === bytes[OPCODE]);
  if (opcode === undefined || bytes.length <= urlStart(opcode) + 1 || bytes.length > LONGEST_BYTES)
    return undefined;
  if (bytes[VERSION_AT] !== VERSION || bytes.readUInt16BE(LENGTH) !== bytes.length) return undefined;
  if (bytes.indexOf(0, urlStart(opcode)) !== bytes.length - 1) return undefined;
  return {
    opcode,
    number: bytes.readUInt32BE(NUMBER),
    url: bytes.toString('latin1', urlStart(opcode), bytes.length - 1),
  };
}
