import { KB } from '../../common/numbers.ts';

const LARGEST_HEAD_BYTES = 16 * KB;

/** The first line and the header fields of a request or a reply. */
export interface Head {
  /** With the empty line that ends it. */
  lengthBytes: number;
  firstLine: string;
  /** As they were written. */
  fieldLines: string[];
  isHttp11: boolean;
}

export interface RequestHead extends Head {
  method: string;
  url: string;
}

export interface ReplyHead extends Head {
  status: number;
}

/** Bytes that are not the HTTP that was expected. `status` is the answer that a client should get. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

const END_OF_HEAD = Buffer.from('\r\n\r\n');
const TOKEN = "[!#$%&'*+.^_`|~0-9A-Za-z-]+";
const REQUEST_LINE = new RegExp(`^(${TOKEN}) (\\S+) HTTP/1\\.([01])$`);
const START_OF_REQUEST = new RegExp(`^[\\r\\n]*(${TOKEN}( |$)|$)`);
const STATUS_LINE = /^HTTP\/1\.([01]) (\d{3})/;
const FIELD_LINE = new RegExp(`^${TOKEN}:`);

/** Undefined while the head is incomplete. Throws HttpError as soon as it cannot become a request. */
export function parseRequestHead(bytes: Buffer): RequestHead | undefined {
  const text = bytes.toString('latin1', 0, LARGEST_HEAD_BYTES);
  const firstLine = /^[\r\n]*([^\r\n]+)\r?\n/.exec(text)?.[1];
  const request = REQUEST_LINE.exec(firstLine ?? '');
  if (firstLine === undefined ? !START_OF_REQUEST.test(text) : request === null) {
    throw new HttpError(400, 'This is not an HTTP/1.0 or HTTP/1.1 request.');
  }
  const head = splitHead(text);
  if (head === undefined || request === null) return undefined;
  // Field by field here and below, as a spread would take longer than all the parsing.
  const { lengthBytes, fieldLines } = head;
  const [, method, url, minor] = request;
  return { lengthBytes, firstLine: head.firstLine, fieldLines, method, url, isHttp11: minor === '1' };
}

/** Undefined while the head is incomplete. */
export function parseReplyHead(bytes: Buffer): ReplyHead | undefined {
  // Decodes only the head where it can: the rest is the body.
  const end = bytes.indexOf(END_OF_HEAD);
  const head = splitHead(
    bytes.toString('latin1', 0, Math.min(end < 0 ? Infinity : end + 4, LARGEST_HEAD_BYTES)),
  );
  if (head === undefined) return undefined;
  const { lengthBytes, firstLine, fieldLines } = head;
  const reply = STATUS_LINE.exec(firstLine);
  if (reply === null) throw new HttpError(502, 'The reply is not HTTP.');
  return { lengthBytes, firstLine, fieldLines, status: Number(reply[2]), isHttp11: reply[1] === '1' };
}

function splitHead(text: string): Omit<Head, 'isHttp11'> | undefined {
  // Empty lines before a request are allowed (RFC 9112, section 2.2).
  const start = Math.max(0, text.search(/[^\r\n]/));
  const end = /[^\r\n]\r?\n\r?\n/.exec(text);
  if (end === null) {
    if (text.length < LARGEST_HEAD_BYTES) return undefined;
    throw new HttpError(431, `The head is longer than ${LARGEST_HEAD_BYTES} bytes.`);
  }
  const [firstLine, ...fieldLines] = text.slice(start, end.index + 1).split(/\r?\n/);
  if (!fieldLines.every((line) => FIELD_LINE.test(line)))
    throw new HttpError(400, 'A header line is malformed.');
  return { lengthBytes: end.index + end[0].length, firstLine, fieldLines };
}

/** A field's value; several of one name are joined by commas. `name` is in lower case. */
export function fieldOf({ fieldLines }: Head, name: string): string | undefined {
  let joined: string | undefined;
  for (const line of fieldLines) {
    if (!isField(line, name)) continue;
    const value = line.slice(name.length + 1).trim();
    joined = joined === undefined ? value : `${joined}, ${value}`;
  }
  return joined;
}

function isField(line: string, name: string): boolean {
  return line[name.length] === ':' && line.slice(0, name.length).toLowerCase() === name;
}

/** Whether the sender will keep the connection open after this message. */
export function keepsAlive(head: Head): boolean {
  const connection = fieldOf(head, 'connection') ?? '';
  return !/\bclose\b/i.test(connection) && (head.isHttp11 || /\bkeep-alive\b/i.test(connection));
}

/** The same head with one field set, or with no value removed. */
export function withField<Some extends Head>(head: Some, name: string, value: string | undefined): Some {
  const others = head.fieldLines.filter((line) => !isField(line, name.toLowerCase()));
  return { ...head, fieldLines: value === undefined ? others : [...others, `${name}: ${value}`] };
}

/** The head for the next hop, whose connection lives or closes apart from the one that it came on. */
export function headForNextHop({ firstLine, fieldLines }: Head, keepAlive: boolean): Buffer {
  const kept = fieldLines.filter((line) => !isField(line, 'connection') && !isField(line, 'keep-alive'));
  const connection = `Connection: ${keepAlive ? 'keep-alive' : 'close'}`;
  return Buffer.from([firstLine, ...kept, connection, '', ''].join('\r\n'), 'latin1');
}
