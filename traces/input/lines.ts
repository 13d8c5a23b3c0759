import { isUtf8 } from 'node:buffer';
import { InputError } from '../../common/errors.ts';
import { formatBytes } from '../../common/numbers.ts';
import { encodingOf } from '../../common/text.ts';
import { LONGEST_LINE } from '../limits.ts';
import type { Bytes } from './bytes.ts';

// A line has one character for each of its bytes. That needs no guess at a code page, and two URLs never
// merge because one is not valid UTF-8.

const LINE_END = /\r{0,3}\n|\r/;
/** Byte-order marks, which `cat` leaves in the middle too; the zeros that a crash or log rotation leaves; DOS's end of file. */
// eslint-disable-next-line no-control-regex
const DEBRIS = /^(?:\xef\xbb\xbf|\0+|\x1a$){1,4}/;

/** `isCut` says that the file ends in this line, with no line end. */
export type LineListener = (line: string, isCut: boolean) => void;

export async function readLines({ start, chunks }: Bytes, name: string, onLine: LineListener): Promise<void> {
  const decode = decoderFor(start, name);
  let count = 0;
  let rest = '';
  function checkLength(line: string): void {
    if (line.length <= LONGEST_LINE) return;
    const remedy = line.startsWith('\0')
      ? "It starts with zeros, as copytruncate leaves them. Remove them with tr -d '\\0'."
      : 'Is it an access log, with one request on each line?';
    throw new InputError(
      `${name}:${count + 1}  This line is longer than the limit of ${formatBytes(LONGEST_LINE)}. ${remedy}`,
    );
  }
  function emit(line: string, isCut: boolean): void {
    checkLength(line);
    count++;
    const first = line.charCodeAt(0);
    onLine(first === 0xef || first < 0x20 ? line.replace(DEBRIS, '') : line, isCut);
  }

  for await (const chunk of chunks) {
    const text = rest + decode(chunk);
    // Carriage returns at the very end may be the first part of a line end.
    const [heldBack] = /\r*$/.exec(text.slice(-3))!;
    const lines = text.slice(0, text.length - heldBack.length).split(text.includes('\r') ? LINE_END : '\n');
    rest = lines.pop()! + heldBack;
    for (const line of lines) emit(line, false);
    checkLength(rest);
  }
  if (rest !== '') emit(rest.replace(/\r+$/, ''), !rest.endsWith('\r'));
}

/** Gives text with one character for each byte of UTF-8. */
export function decoderFor(start: Buffer, name: string): (bytes: Buffer) => string {
  const encoding = encodingOf(start);
  if (encoding === 'utf-8') return (bytes) => bytes.toString('latin1');
  if (encoding === 'utf-32')
    throw new InputError(`${name} is in UTF-32, or is not text. If it is a log, save it as UTF-8.`);
  const decoder = new TextDecoder(encoding);
  return (bytes) => Buffer.from(decoder.decode(bytes, { stream: true })).toString('latin1');
}

/** A part of a line as a person would read it. What is not UTF-8 is shown as Latin-1. */
export function readable(text: string): string {
  const bytes = Buffer.from(text, 'latin1');
  return isUtf8(bytes) ? bytes.toString() : text;
}

/** Only the escapes of JSON give such letters. All other text has one character for each byte. */
export const DECODED = /[\u0100-\uffff]/;

/** The bytes that a part of a line stands for. */
export function bytesOf(text: string): Buffer {
  return Buffer.from(text, DECODED.test(text) ? 'utf8' : 'latin1');
}

/** The start of a line, for a message. */
export function excerptOf(line: string, length = 200): string {
  const text = readable(line);
  return text.length > length ? `${text.slice(0, length)}…` : text;
}
