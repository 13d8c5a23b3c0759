import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { codeOf, fileProblem, InputError, messageOf } from '../common/errors.ts';
import { formatBytes, MB } from '../common/numbers.ts';
import { encodingOf } from '../common/text.ts';

const LONGEST_LINE = MB;
const LINE_END = /\r*\n|\r/;
/** A UTF-8 byte-order mark, read as Latin-1. Joining files with `cat` leaves them in the middle too. */
const BYTE_ORDER_MARK = '\xef\xbb\xbf';

/** Streams a text file, plain or gzip, line by line. Returns the SHA-256 of its uncompressed bytes. */
export async function readLines(path: string, onLine: (line: string) => void): Promise<string> {
  const hash = createHash('sha256');
  const emit = (line: string): void =>
    onLine(line.startsWith(BYTE_ORDER_MARK) ? line.slice(BYTE_ORDER_MARK.length) : line);
  let decode: ((bytes: Buffer) => string) | undefined;
  let rest = '';
  try {
    for await (const chunk of uncompressed(path)) {
      hash.update(chunk);
      decode ??= decoderFor(chunk);
      const text = rest + decode(chunk);
      // A carriage return at the very end may be the first half of a line end.
      const heldBack = text.endsWith('\r') ? '\r' : '';
      const lines = text.slice(0, text.length - heldBack.length).split(LINE_END);
      rest = lines.pop()! + heldBack;
      lines.forEach(emit);
      if (rest.length > LONGEST_LINE) {
        throw new InputError(`${path} has a line of over ${formatBytes(LONGEST_LINE)}. Is it an access log?`);
      }
    }
  } catch (error) {
    throw explain(error, path);
  }
  if (rest !== '') emit(rest);
  return hash.digest('hex');
}

/** Opens the file only once, so that a pipe works too. */
async function* uncompressed(path: string): AsyncGenerator<Buffer> {
  const chunks: AsyncIterableIterator<Buffer> = createReadStream(path)[Symbol.asyncIterator]();
  const first = await chunks.next();
  if (first.done) return;
  async function* whole(start: Buffer): AsyncGenerator<Buffer> {
    yield start;
    yield* chunks;
  }
  const isGzip = first.value[0] === 0x1f && first.value[1] === 0x8b;
  // An error in the pipeline destroys its last stream, and so reaches whoever reads from it.
  yield* isGzip ? pipeline(Readable.from(whole(first.value)), createGunzip(), () => {}) : whole(first.value);
}

function decoderFor(start: Buffer): (bytes: Buffer) => string {
  const encoding = encodingOf(start);
  // Latin-1 keeps every byte distinct, so two URLs never merge because one is not valid UTF-8.
  if (encoding === 'utf-8') return (bytes) => bytes.toString('latin1');
  const decoder = new TextDecoder(encoding);
  return (bytes) => decoder.decode(bytes, { stream: true });
}

function explain(error: unknown, path: string): unknown {
  const code = codeOf(error);
  if (code === undefined) return error;
  if (!code.startsWith('Z_')) return new InputError(`Cannot read ${path}: ${fileProblem(error)}.`);
  return new InputError(
    `${path} is a cut or damaged gzip file (${messageOf(error)}). Copy it again, or keep what is left with zcat.`,
  );
}
