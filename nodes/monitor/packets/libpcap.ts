import type { EventEmitter } from 'node:events';
import { createRequire } from 'node:module';
import { HostError, InputError, messageOf } from '../../../common/errors.ts';
import { KB, MB } from '../../../common/numbers.ts';
import { canDecode, type Frame, LinkType } from './decode.ts';

/** libpcap's own limit. */
const LARGEST_FRAME_BYTES = 256 * KB;
const BUFFER_BYTES = 64 * MB;
/** How long the kernel may keep frames before it passes them on. */
export const BUFFERED_MS = 50;

/** The package names a few link types, and gives the others' numbers. */
const NAMED: Record<string, number> = {
  LINKTYPE_NULL: LinkType.bsdLoopback,
  LINKTYPE_ETHERNET: LinkType.ethernet,
  LINKTYPE_RAW: LinkType.rawIp,
  LINKTYPE_LINUX_SLL: LinkType.linuxCooked,
};

/** What we use of the package `pcap`. Its own types lack the part that tells a cut file from a whole one. */
export interface PcapSession extends EventEmitter {
  link_type: string;
  buf: Buffer;
  /** Seconds, microseconds, the captured length and the whole length. */
  header: Buffer;
  /** Reads all that there is. Returns -1 if it met an error. */
  session: { dispatch(buf: Buffer, header: Buffer): number };
  stats(): { ps_drop: number };
  close(): void;
}

export interface Libpcap {
  openFile(path: string): PcapSession;
  openInterface(name: string): PcapSession;
  interfaces(): string[];
}

/** The package is native, so it is loaded only when it is used. `remedy` is the command that builds it. */
export function loadLibpcap(remedy: string): Libpcap {
  try {
    const pcap = createRequire(import.meta.url)('pcap');
    pcap.warningHandler = () => {}; // only that an interface has no IPv4 address
    return {
      openFile: (path) => new pcap.PcapSession(false, path, '', 0, LARGEST_FRAME_BYTES),
      openInterface: (name) =>
        pcap.createSession(name, {
          filter: '',
          snap_length: LARGEST_FRAME_BYTES,
          promiscuous: name !== 'any',
          buffer_size: BUFFER_BYTES,
          buffer_timeout: BUFFERED_MS,
        }),
      interfaces: () => pcap.findalldevs().map(({ name }: { name: string }) => name),
    };
  } catch (error) {
    const why = messageOf(error).split('\n')[0];
    throw new HostError(
      `Cannot read packets, because the package pcap does not load (${why}). To build it: ${remedy}`,
    );
  }
}

/** Passes on each frame that the session reads. `source` names it in a message. */
export function listenTo(session: PcapSession, source: string, onFrame: (frame: Frame) => void): void {
  const { link_type: name, buf: bytes, header } = session;
  const linkType = NAMED[name] ?? Number(/linktype (\d+)$/.exec(name)?.[1]);
  if (!canDecode(linkType)) {
    session.close();
    throw new InputError(
      `${source} has a kind of link that the monitor cannot read (${name.replace('Unknown ', '')}). It reads Ethernet, Linux cooked, loopback and raw IP.`,
    );
  }
  const frame: Frame = { linkType, bytes, capturedBytes: 0, wireBytes: 0, timeMs: 0 };
  session.on('packet', () => {
    frame.timeMs = 1000 * header.readUInt32LE(0) + header.readUInt32LE(4) / 1000;
    frame.capturedBytes = Math.min(header.readUInt32LE(8), bytes.length);
    frame.wireBytes = header.readUInt32LE(12);
    onFrame(frame);
  });
}
