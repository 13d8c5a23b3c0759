import { decode, type DecodedPacket, encode } from 'dns-packet';
import type { VirtualName } from '../../cluster/caches/name-server.ts';

/** The zone of the virtual names. */
export const ZONE = 'cache';
const VIRTUAL_NAME = new RegExp(`^a(0|[1-9]\\d{0,4})\\.(?:([a-z][a-z0-9-]*)\\.)?${ZONE}$`);

/** Such as a604.cache, or a604.east.cache. */
export function textOf({ number, region }: VirtualName): string {
  return [`a${number}`, region, ZONE].filter(Boolean).join('.');
}

export function virtualNameIn(text: string): VirtualName | undefined {
  const [, number, region] = VIRTUAL_NAME.exec(text.toLowerCase()) ?? [];
  return number === undefined ? undefined : { number: Number(number), region };
}

/** Undefined if it is malformed. */
export function decodeDns(bytes: Buffer): DecodedPacket | undefined {
  try {
    const packet = decode(bytes);
    // An answer repeats the question, so one that cannot be written again is malformed too.
    encode({ questions: packet.questions });
    return packet;
  } catch {
    return undefined;
  }
}
