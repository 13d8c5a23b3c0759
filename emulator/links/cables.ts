import { shaperEnds } from '../../nodes/protocol/layout.ts';
import type { Nic } from '../../topologies/hosts.ts';
import { isShaped } from '../../topologies/topology.ts';

// A plain cable is one veth pair, from a NIC to its switch's port. A shaped one is two, with the shaper between them.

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

function fromShaperToSwitch(nic: Nic): string[] {
  return [
    `link add ${shaperEnds(nic.address).switchSide} up type veth peer name ${switchPort(nic)}`,
    plugIn(nic),
  ];
}

function plugIn(nic: Nic): string {
  return `link set ${switchPort(nic)} master ${bridgeOf(nic.switch)} up`;
}
