import { spawn } from 'node:child_process';
import { closeSync, createReadStream, openSync, readSync } from 'node:fs';
import { pipeline, Readable } from 'node:stream';
import { text } from 'node:stream/consumers';
import { createGunzip } from 'node:zlib';
import { BatonnetError, codeOf, fileProblem, HostError, InputError, messageOf } from '../../common/errors.ts';
import { KB } from '../../common/numbers.ts';

/** The path that stands for standard input. */
export const STANDARD_INPUT = '-';

/** Enough for the longest header by which a format is known. */
const START_BYTES = 16 * KB;
/** Log rotation may compress a file twice. */
const MOST_LAYERS = 3;

export type Chunks = AsyncIterable<Buffer>;

/** A file's bytes, which can be read once. `start` is a look at the first of them. */
export interface Bytes {
  start: Buffer;
  chunks: Chunks;
  isCompressed?: boolean;
}

interface Compression {
  name: string;
  /** How its files start, in hex. */
  magic: RegExp;
  expand(chunks: Chunks): Chunks;
}

const GZIP_MAGIC = /^1f8b/;

// Node has only gzip. The others' own programs check their checksums and read joined files, and use another core.
const COMPRESSIONS: Compression[] = [
  { name: 'gzip', magic: GZIP_MAGIC, expand: gunzip },
  { name: 'bzip2', magic: /^425a683.(314159265359|177245385090)/, expand: through('bzip2', ['bzip2']) },
  { name: 'xz', magic: /^fd377a585a00/, expand: through('xz-utils', ['xz']) },
  { name: 'zstd', magic: /^(28b52ffd|5.2a4d18)/, expand: through('zstd', ['zstd', '--long=31']) },
  { name: 'compress', magic: /^1f9d/, expand: through('gzip', ['gzip']) },
];

export function nameOf(path: string): string {
  return path === STANDARD_INPUT ? 'standard input' : path;
}

/** A file's uncompressed bytes. It is opened only once, so that a pipe works too. */
export async function openBytes(path: string): Promise<Bytes> {
  const name = nameOf(path);
  // Standard input may be a socket, which cannot be opened by its path.
  const isInput = path === STANDARD_INPUT || path === '/dev/stdin';
  if (isInput && process.stdin.readableEnded)
    throw new InputError(
      'Standard input can be read only once, and so in only one way. Save the log to a file.',
    );
  const file = isInput ? process.stdin : createReadStream(path);
  let bytes = await withStart(explaining(file, (error) => `Cannot read ${name}: ${fileProblem(error)}.`));
  for (let layer = 0; layer < MOST_LAYERS; layer++) {
    const start = bytes.start.toString('hex', 0, 10);
    const compression = COMPRESSIONS.find(({ magic }) => magic.test(start));
    if (compression === undefined) break;
    const explain = (error: unknown): string =>
      `${name} is a cut or damaged ${compression.name} file (${messageOf(error)}). ` +
      'Copy it again, or unpack what is left of it and give that.';
    bytes = {
      ...(await withStart(explaining(compression.expand(bytes.chunks), explain))),
      isCompressed: true,
    };
  }
  return bytes;
}

export function isGzip(path: string): boolean {
  const start = Buffer.alloc(2);
  const file = openSync(path, 'r');
  readSync(file, start);
  closeSync(file);
  return GZIP_MAGIC.test(start.toString('hex'));
}

/** Closes a file, and ends any program that unpacks it, however much of it has been read. */
export async function release({ chunks }: Bytes): Promise<void> {
  const rest = chunks[Symbol.asyncIterator]();
  // A generator that has not started would skip its clean-up.
  await rest.next().catch(() => {});
  await rest.return?.();
}

async function withStart(chunks: Chunks): Promise<Bytes> {
  const rest = chunks[Symbol.asyncIterator]();
  let start = Buffer.alloc(0);
  while (start.length < START_BYTES) {
    const { done, value } = await rest.next();
    if (done) break;
    start = Buffer.concat([start, value]);
  }
  async function* all(): Chunks {
    try {
      yield start;
      yield* { [Symbol.asyncIterator]: () => rest };
    } finally {
      await rest.return?.();
    }
  }
  return { start, chunks: all() };
}

async function* explaining(chunks: Chunks, explain: (error: unknown) => string): Chunks {
  try {
    yield* chunks;
  } catch (error) {
    throw error instanceof BatonnetError ? error : new InputError(explain(error));
  }
}

async function* gunzip(chunks: Chunks): Chunks {
  let dataBytes = 0;
  const expander = createGunzip({ chunkSize: 64 * KB });
  async function* counted(): Chunks {
    let offset = 0;
    for await (const chunk of chunks) {
      // Zeros at the end are padding.
      const last = chunk.findLastIndex((byte) => byte !== 0);
      if (last >= 0) dataBytes = offset + last + 1;
      offset += chunk.length;
      yield chunk;
    }
  }
  // An error in the pipeline destroys its last stream, and so reaches whoever reads from it.
  yield* pipeline(Readable.from(counted()), expander, () => {});
  if (expander.bytesWritten < dataBytes) throw new Error('other data follows its end');
}

function through(debianPackage: string, [program, ...flags]: string[]): Compression['expand'] {
  return async function* (chunks) {
    const child = spawn(program, [...flags, '-dc']);
    const ended = new Promise((resolve) => child.on('error', resolve).on('close', resolve));
    const complaint = text(child.stderr);
    let inputError: unknown;
    pipeline(Readable.from(chunks), child.stdin, (error) => (inputError = error));
    try {
      yield* child.stdout;
      const status = await ended;
      if (codeOf(status) === 'ENOENT') {
        throw new HostError(
          `Cannot find ${program}, which this file is compressed with. Install it, on Debian with: sudo apt-get install ${debianPackage}`,
        );
      }
      if (inputError instanceof BatonnetError) throw inputError;
      const [said] = (await complaint).trim().split('\n');
      // bzip2 only warns of other data after its end.
      if (status !== 0 || said.includes('garbage')) throw new Error(said || `${program} was killed`);
    } finally {
      child.kill();
    }
  };
}
