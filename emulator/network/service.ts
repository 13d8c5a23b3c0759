import { kernelHasSyns } from '../../nodes/protocol/handoff.ts';
import { Firewall, INJECT_DEVICE, INJECTED_DEVICE, MOST_KERNEL_FLOWS } from '../../nodes/protocol/layout.ts';
import {
  accepts,
  type Host,
  hostsOf,
  HTTP_PORT,
  prefixOf,
  SERVICE_ADDRESS,
  serviceAddressesOf,
} from '../../topologies/hosts.ts';
import { hasFrontend } from '../../topologies/parts/architectures.ts';
import { forwardsInKernel, handsOff, type Topology } from '../../topologies/topology.ts';
import { kernelForwarderRemedy } from '../machine/remedies.ts';
import { batch } from '../runtimes/script.ts';

// How packets for the service find the host that accepts them, and then the one that serves.

const HANDED_OFF_TABLE = 100;
/** What tells connections apart, for nftables. */
const FLOW = 'ip saddr . tcp sport . ip daddr';
const FLOW_TYPE = 'ipv4_addr . inet_service . ipv4_addr';

/** `ip` commands. `routeOptions` are those of the host's other routes. */
export function serviceCommands(host: Host, topology: Topology, routeOptions: string): string[] {
  const { role, external, internal } = host;
  const loopback = 'link set lo up';
  // Two front-ends pass the address between their NICs themselves, and clients find it by ARP.
  if (hasFrontend(topology) && topology.frontend.standby && role !== 'backend')
    return role === 'frontend' ? [loopback, `address add ${SERVICE_ADDRESS}/32 dev lo`] : [loopback];
  if (role === 'frontend')
    return [
      loopback,
      ...serviceAddressesOf(host).map((address) => `address add ${address}/32 dev ${external.device}`),
    ];
  const acceptors = hostsOf(topology).filter((other) => accepts(other, topology));
  const frontends = acceptors.filter(({ serviceAddress }) => serviceAddress !== undefined);
  if (role !== 'backend') {
    // With several next hops, the kernel picks one for each connection.
    const hops = acceptors.map((other) => `nexthop via ${other.external.address} dev ${external.device}`);
    return [
      loopback,
      `route add ${SERVICE_ADDRESS}/32 src ${external.address} ${routeOptions} ${hops.join(' ')}`,
      ...frontends.map(
        (other) =>
          `route add ${other.serviceAddress}/32 src ${external.address} ${routeOptions} via ${other.external.address} dev ${external.device}`,
      ),
    ];
  }

  // A back-end holds each service address, to answer from it.
  const held = [SERVICE_ADDRESS, ...frontends.map(({ serviceAddress }) => serviceAddress)];
  const commands = [loopback, ...held.map((address) => `address add ${address}/32 dev lo`)];
  if (!accepts(host, topology) || !handsOff(topology)) return commands;
  // And it takes packets for another back-end's address as its own, if they were forwarded.
  return [
    ...commands,
    `rule add iif ${internal!.device} table ${HANDED_OFF_TABLE}`,
    `route add local ${prefixOf(external.address)} dev lo table ${HANDED_OFF_TABLE}`,
  ];
}

/** Keeps the packets of connections that have left from the kernel, and gives the forwarder a way to show it others. */
export function divertService(host: Host, topology: Topology): string[] {
  const { external } = host;
  const inKernel = forwardsInKernel(topology);
  const forService = `ip daddr { ${serviceAddressesOf(host).join(', ')} } tcp dport ${HTTP_PORT}`;
  const hiding = kernelHasSyns(host, topology) ? 'tcp flags & (syn | ack) != syn drop' : 'drop';
  return [
    ...batch('ip', [
      `link add ${INJECT_DEVICE} up type veth peer name ${INJECTED_DEVICE} address ${external.mac}`,
      `link set ${INJECTED_DEVICE} up`,
    ]),
    "nft -f - <<'END'",
    `table netdev ${Firewall.table} {`,
    ...(inKernel ? kernelForwarding(host) : []),
    '  chain divert {',
    `    type filter hook ingress device ${external.device} priority 0`,
    `    ${forService} ${inKernel ? `${FLOW} @${Firewall.diverted} goto moved` : hiding}`,
    '  }',
    '}',
    'END',
    // Without the rule the kernel would reset every connection that has been handed off.
    `nft list table netdev ${Firewall.table} | grep -q dport || { echo "$(command -v nft) did not load the rule" >&2; exit 1; }`,
  ];
}

export function divertingRemedy(topology: Topology): string {
  return forwardsInKernel(topology)
    ? kernelForwarderRemedy()
    : 'Handoff needs a kernel with CONFIG_NF_TABLES_NETDEV; relay does not. Try: sudo modprobe nf_tables';
}

/** nodes/handoff/kernel-flows.ts fills the set and the map. */
function kernelForwarding({ internal }: Host): string[] {
  return [
    `  set ${Firewall.diverted} { type ${FLOW_TYPE}; size ${MOST_KERNEL_FLOWS}; }`,
    `  map ${Firewall.forwarded} { type ${FLOW_TYPE} : ipv4_addr; size ${MOST_KERNEL_FLOWS}; }`,
    '  chain moved {',
    // By the neighbour table, since in a user namespace a rule may not rewrite a frame.
    `    tcp flags & syn == 0 fwd ip to ${FLOW} map @${Firewall.forwarded} device ${internal!.device}`,
    // Backward through the spare pair, to the forwarder.
    `    fwd to ${INJECTED_DEVICE}`,
    '  }',
  ];
}
