import { existsSync, renameSync, rmSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import http, { type IncomingMessage } from 'node:http';
import https from 'node:https';
import { codeOf, messageOf, RunError } from '../../common/errors.ts';
import { formatNumber } from '../../common/numbers.ts';

const OK = 200;
const PARTIAL_CONTENT = 206;
const REDIRECTS = [301, 302, 303, 307, 308];
const MOST_REDIRECTS = 5;
const SILENCE_MS = 60_000;

export interface Download {
  url: URL;
  path: string;
  /** The size that the file must have. */
  bytes: number;
  onProgress(bytesSoFar: number): void;
}

/** The server answers, but not with the file that is wanted, so to ask it again would not help. */
class WrongFile extends Error {}

/** Goes on from where an earlier attempt stopped. The file gets its name only once it is whole. */
export async function download({ url, path, bytes, onProgress }: Download): Promise<void> {
  const partial = `${path}.part`;
  const bytesSoFar = (): number => (existsSync(partial) ? statSync(partial).size : 0);
  if (bytesSoFar() > bytes) rmSync(partial);
  let reply: IncomingMessage | undefined;
  try {
    if (bytesSoFar() < bytes) {
      reply = await ask(url, bytesSoFar());
      await save(reply, { partial, start: startOf(reply, bytesSoFar(), bytes), bytes }, onProgress);
    }
    if (bytesSoFar() < bytes) throw new Error('the reply ended early');
    renameSync(partial, path);
  } catch (error) {
    const why = codeOf(error) === 'ECONNRESET' ? 'the connection broke' : messageOf(error) || codeOf(error);
    const remedy =
      error instanceof WrongFile || bytesSoFar() === 0
        ? 'Name a mirror that has the file with --from.'
        : `${formatNumber(bytesSoFar())} of its ${formatNumber(bytes)} bytes are kept. Run the command again to go on from there.`;
    throw new RunError(`Cannot fetch ${url}: ${why}. ${remedy}`);
  } finally {
    reply?.destroy();
  }
}

/** Not with `fetch`, which would unpack a .gz file that a server labels with a Content-Encoding. */
async function ask(url: URL, start: number, redirectsLeft = MOST_REDIRECTS): Promise<IncomingMessage> {
  const options = {
    headers: start > 0 ? { range: `bytes=${start}-` } : {},
    agent: false,
    timeout: SILENCE_MS,
  };
  const reply = await new Promise<IncomingMessage>((resolve, reject) => {
    const request = (url.protocol === 'https:' ? https : http).get(url, options, resolve).on('error', reject);
    request.on('timeout', () => request.destroy(new Error(`nothing came for ${SILENCE_MS / 1000} s`)));
  });
  const { location } = reply.headers;
  if (!REDIRECTS.includes(reply.statusCode!) || location === undefined) return reply;
  reply.destroy();
  if (redirectsLeft === 0) throw new WrongFile('it is redirected again and again');
  return ask(new URL(location, url), start, redirectsLeft - 1);
}

/** Where in the file a reply begins. A server that is asked for a part may send all of it. */
function startOf({ statusCode, headers }: IncomingMessage, wantedStart: number, bytes: number): number {
  if (statusCode !== OK && statusCode !== PARTIAL_CONTENT)
    throw new WrongFile(`the server answered with status ${statusCode}`);
  const [, start, total] =
    statusCode === OK
      ? [undefined, 0, headers['content-length'] ?? bytes]
      : (/^bytes (\d+)-\d+\/(\d+)$/.exec(headers['content-range'] ?? '') ?? []);
  if (![0, wantedStart].includes(Number(start)))
    throw new WrongFile('the server sent another part of it than was asked for');
  if (Number(total) !== bytes)
    throw new WrongFile(
      `its size there is ${formatNumber(Number(total))} bytes, and should be ${formatNumber(bytes)}`,
    );
  return Number(start);
}

async function save(
  reply: IncomingMessage,
  { partial, start, bytes }: { partial: string; start: number; bytes: number },
  onProgress: Download['onProgress'],
): Promise<void> {
  const file = await open(partial, start > 0 ? 'a' : 'w');
  try {
    let count = start;
    for await (const piece of reply) {
      if ((count += piece.length) > bytes) {
        rmSync(partial);
        throw new WrongFile(`its size there is over the ${formatNumber(bytes)} bytes that it should be`);
      }
      await file.appendFile(piece);
      onProgress(count);
    }
  } finally {
    await file.close();
  }
}
