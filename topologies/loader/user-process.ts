import fs from 'node:fs';
import { Writable } from 'node:stream';

const STDOUT = 1;
const STDERR = 2;
const STANDARD_FILES: unknown[] = [STDOUT, STDERR, '/dev/stdout', '/dev/stderr', '/dev/fd/1'];
const FILE_WRITES = [
  'write',
  'writev',
  'writeSync',
  'writevSync',
  'writeFileSync',
  'appendFileSync',
] as const;
const EXIT_PROBLEM = 'process.exit() would end the run with no result. Remove it, or throw an Error.';

export interface Overseer {
  /** Gets all that the policy prints. */
  print(text: string): void;
  /** The policy has called process.exit(), which throws. It may catch that, and must not then go on as if all were well. */
  onExit(problem: string): void;
}

/**
 * Keeps a user's policy off standard output, which may be carrying JSON, and stops it from exiting. It guards against
 * mistakes, not against malice. It changes `process` for good, so it is only for a thread or a node program of our own.
 */
export function confineUsersCode({ print, onExit }: Overseer): void {
  const decoder = new TextDecoder();
  const stream = new Writable({
    write(bytes: Buffer, _encoding, done) {
      print(decoder.decode(bytes, { stream: true }));
      done();
    },
  });
  // The global console takes these when it is first used.
  for (const name of ['stdout', 'stderr'])
    Object.defineProperty(process, name, { value: Object.assign(stream, { fd: STDERR }) });
  divertFileWrites(stream);
  process.exit = () => {
    onExit(EXIT_PROBLEM);
    throw new Error(EXIT_PROBLEM);
  };
}

/** All threads share descriptor 1, but each has its own `fs`. */
function divertFileWrites(stream: Writable): void {
  for (const name of FILE_WRITES) {
    const original = fs[name] as (...args: unknown[]) => unknown;
    function diverted(file: unknown, data: string | Uint8Array, ...rest: unknown[]): unknown {
      if (!STANDARD_FILES.includes(file)) return original(file, data, ...rest);
      // The rarer forms, with offsets or callbacks, go to standard error directly, and so perhaps out of turn.
      if (rest.length > 0 || Array.isArray(data)) return original(STDERR, data, ...rest);
      stream.write(data);
      return Buffer.byteLength(data);
    }
    Object.assign(fs, { [name]: diverted });
  }
}
