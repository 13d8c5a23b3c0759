import { createWriteStream, mkdtempSync, rmSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { onInterrupt } from '../../../common/cleanup.ts';
import { fileProblem, HostError, InputError, messageOf } from '../../../common/errors.ts';
import { countOf } from '../../../common/numbers.ts';
import { type Bytes, nameOf, openBytes, release, STANDARD_INPUT } from '../../../traces/input/bytes.ts';
import type { Frame } from './decode.ts';
import { type Libpcap, listenTo, type PcapSession } from './libpcap.ts';
import { readPcapng } from './pcapng.ts';

/** How captures start, in hex: pcap in either byte order, and pcapng. */
const PCAP = /^(a1b2(c3d4|3c4d|cd34)|(d4c3|4d3c|34cd)b2a1)/;
const PCAPNG = /^0a0d0d0a.{8}(1a2b3c4d|4d3c2b1a)/;

/** Reads a capture, which may be compressed or on standard input. Returns warnings. */
export async function readCapture(
  path: string,
  load: () => Libpcap,
  onFrame: (frame: Frame) => void,
): Promise<string[]> {
  const name = nameOf(path);
  const bytes = await openBytes(path);
  const start = bytes.start.toString('hex', 0, 12);
  if (!PCAP.test(start) && !PCAPNG.test(start)) {
    await release(bytes);
    const what = start === '' ? 'is empty' : 'is not a capture';
    throw new InputError(
      `${name} ${what}. Give a pcap or pcapng file, as tcpdump -w and Wireshark write them.`,
    );
  }
  const read = (file: string): string[] => readFile(file, name, PCAPNG.test(start), load(), onFrame);
  if (!bytes.isCompressed && path !== STANDARD_INPUT && statSync(path).isFile()) {
    await release(bytes);
    return read(resolve(path));
  }

  // libpcap reads only plain files.
  const folder = mkdtempSync(join(tmpdir(), 'batonnet-capture-'));
  const remove = async (): Promise<void> => rmSync(folder, { recursive: true, force: true });
  const withdraw = onInterrupt(remove);
  try {
    const warnings = await spool(bytes, join(folder, 'capture'));
    return [...warnings, ...read(join(folder, 'capture'))];
  } finally {
    withdraw();
    await remove();
  }
}

/** What comes before a cut is kept. */
async function spool({ chunks }: Bytes, file: string): Promise<string[]> {
  const warnings: string[] = [];
  async function* upToCut(): AsyncIterable<Buffer> {
    try {
      yield* chunks;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      warnings.push(error.message.replace(/\)\. .*/, '), so only its start was read.'));
    }
  }
  await pipeline(upToCut(), createWriteStream(file)).catch((error: unknown) => {
    throw new HostError(
      `Cannot unpack the capture in ${tmpdir()}: ${fileProblem(error)}. Set TMPDIR to another folder.`,
    );
  });
  return warnings;
}

function readFile(
  file: string,
  name: string,
  isPcapng: boolean,
  libpcap: Libpcap,
  onFrame: (frame: Frame) => void,
): string[] {
  let session: PcapSession;
  try {
    session = libpcap.openFile(file);
  } catch (error) {
    throw new InputError(
      `${name} starts like a capture, but cannot be read: ${messageOf(error)}. Copy it again.`,
    );
  }
  let packets = 0;
  const counted = (frame: Frame): void => {
    packets++;
    onFrame(frame);
  };
  listenTo(session, name, counted);
  const isWhole = session.session.dispatch(session.buf, session.header) >= 0;
  session.close();
  if (isWhole || (isPcapng && readPcapng(file, packets, counted))) return [];
  return [`${name} is cut or damaged after ${countOf(packets, 'packet')}, and was read only so far.`];
}
