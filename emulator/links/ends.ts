import { delayLineEnds } from '../../nodes/protocol/layout.ts';
import type { Nic } from '../../topologies/hosts.ts';
import { isImpaired, type Link } from '../../topologies/topology.ts';
import { modulesRemedy } from '../host/remedies.ts';
import { type Sandbox, SWITCHES } from '../runtimes/runtime.ts';
import { batch, runOnEach } from '../runtimes/script.ts';
import type { Shaper } from './shaper.ts';
import { burstBytes, FRAME_BYTES } from './tbf.ts';

// The devices at the ends of a link, and the shape of what they send.

/** As many as fit in 64 KB. */
const MOST_SEGMENTS_AT_ONCE = 44;
/** For a link that only a fault will shape, and for one that has no rate before or after it has one. */
const PLAIN_LINK: Link = { delayMs: 0, jitterMs: 0, loss: 0, queuePackets: 1000 };
const ANY_RATE = 100e9;

/** A device that sends onto a NIC's link, and the host that it is on, or SWITCHES. */
interface LinkEnd {
  place: string;
  device: string;
  nic: Nic;
}

/** The NIC's own end, which is at `place`, and its switch's. */
export function endsOf(place: string, nic: Nic): LinkEnd[] {
  return [
    { place, device: nic.device, nic },
    { place: SWITCHES, device: switchPort(nic), nic },
  ];
}

/** Gives these ends their NICs' `link`. */
export async function shapeEnds(
  sandbox: Sandbox,
  ends: LinkEnd[],
  slowdown: number,
  shaper?: Shaper,
): Promise<void> {
  const commandsOf = ({ device, nic: { link = PLAIN_LINK, shapes } }: LinkEnd): string[] => {
    if (shapes.length === 0) return [];
    const hasRate = shapes.some(({ bitsPerSecond }) => bitsPerSecond !== undefined);
    const bitsPerSecond = link.bitsPerSecond ?? (hasRate ? ANY_RATE * slowdown : undefined);
    return shaper!.commands(device, { ...link, bitsPerSecond }, slowdown, shapes);
  };
  const places = [...new Set(ends.map(({ place }) => place))];
  await runOnEach(
    sandbox,
    places.map((place) => [
      place,
      batch('tc', ends.filter((end) => end.place === place).flatMap(commandsOf)),
    ]),
    { purpose: 'shape the links', remedy: modulesRemedy('sch_tbf') },
  );
}

export function switchPort({ address }: Nic): string {
  return `s${address}`;
}

/** The device beside the switches at which a NIC's cable ends. It sees just what the NIC does, and when. */
export function farEndOf(nic: Nic, shaper: Shaper | undefined): string {
  const hasDelayLine = shaper?.needsDelayLine && nic.shapes.some(isImpaired);
  return hasDelayLine ? delayLineEnds(nic.address).hostSide : switchPort(nic);
}

/** How many segments a host may send as one offloaded packet, which a link would lose or delay as one. */
export function segmentsAtOnce(links: Link[]): number {
  const allowedBy = ({ loss, jitterMs, bitsPerSecond, queuePackets }: Link): number => {
    if (loss > 0 || jitterMs > 0) return 1;
    if (bitsPerSecond === undefined) return Infinity;
    return Math.floor(Math.min(burstBytes(bitsPerSecond) / FRAME_BYTES, queuePackets / 2));
  };
  return Math.min(MOST_SEGMENTS_AT_ONCE, ...links.map(allowedBy));
}
