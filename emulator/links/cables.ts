import { shaperEnds } from '../../nodes/protocol/layout.ts';
import type { Nic } from '../../topologies/hosts.ts';
import { FRAME_BYTES, isShaped, type Link } from '../../topologies/topology.ts';

// A plain cable is one veth pair, from a NIC to its switch's port. A shaped one is two, with the shaper between them.

/** As many as fit in 64 KB. */
const MOST_SEGMENTS_AT_ONCE = 44;
/** A link passes an offloaded packet on only when all of it has arrived. This bounds the time that is lost by that. */
const LONGEST_PACKET_MS = 0.25;

/** `ip` commands. A link between two switches has no namespace. */
export function cableCommands(namespace: string | undefined, nic: Nic): string[] {
  const place = namespace === undefined ? '' : ` address ${nic.mac} netns ${namespace}`;
  const toNic = `type veth peer name ${nic.device}${place}`;
  return needsShaper(nic)
    ? [`link add ${farEndOf(nic)} up ${toNic}`, ...fromShaperToSwitch(nic)]
    : [`link add ${switchPort(nic)} ${toNic}`, plugIn(nic)];
}

/** `ip` commands that split a plain cable, to let a shaper in. The NIC loses its carrier for a moment. */
export function splitCommands(nic: Nic): string[] {
  const port = switchPort(nic);
  const { hostSide } = shaperEnds(nic.address);
  return [
    `link set ${port} nomaster down`,
    `link set ${port} name ${hostSide}`,
    `link set ${hostSide} up`,
    ...fromShaperToSwitch(nic),
  ];
}

/**
 * A `bridge` command. A switch floods every port with the frames for a NIC that it has not heard from, and under
 * handoff a back-end's internal NIC may never send.
 */
export function staticMacCommand(nic: Nic): string {
  return `fdb replace ${nic.mac} dev ${switchPort(nic)} master static`;
}

/** Whether a NIC's link is shaped, or will be by a fault. */
export function needsShaper({ shapes }: Nic): boolean {
  return shapes.some(isShaped);
}

export function switchPort({ address }: Nic): string {
  return `s${address}`;
}

/** The device beside the switches that is joined to a NIC. It sees just what the NIC does, and when. */
export function farEndOf(nic: Nic): string {
  return needsShaper(nic) ? shaperEnds(nic.address).hostSide : switchPort(nic);
}

/** A user's name must not be that of a device which is there already, such as lo. */
export function bridgeOf(switchName: string): string {
  return switchName === 'external' || switchName === 'internal' ? switchName : `sw-${switchName}`;
}

/** How many segments a host may send as one offloaded packet, which a link would lose or delay as one. */
export function segmentsAtOnce(links: Link[]): number {
  const allowedBy = ({ loss, jitterMs, bitsPerSecond, queuePackets }: Link): number => {
    if (loss > 0 || jitterMs > 0) return 1;
    if (bitsPerSecond === undefined) return Infinity;
    const inTime = ((bitsPerSecond / 8000) * LONGEST_PACKET_MS) / FRAME_BYTES;
    return Math.max(1, Math.floor(Math.min(inTime, queuePackets / 2)));
  };
  return Math.min(MOST_SEGMENTS_AT_ONCE, ...links.map(allowedBy));
}

function fromShaperToSwitch(nic: Nic): string[] {
  return [
    `link add ${shaperEnds(nic.address).switchSide} up type veth peer name ${switchPort(nic)}`,
    plugIn(nic),
  ];
}

function plugIn(nic: Nic): string {
  return `link set ${switchPort(nic)} master ${bridgeOf(nic.switch)} up`;
}
