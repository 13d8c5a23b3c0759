import { INJECT_DEVICE, INJECTED_DEVICE } from '../nodes/protocol/layout.ts';
import {
  accepts,
  type Host,
  hostsOf,
  HTTP_PORT,
  prefixOf,
  SERVICE_ADDRESS,
  serviceAddressesOf,
} from '../topologies/hosts.ts';
import { handsOff, type Topology } from '../topologies/topology.ts';
import { batch } from './runtimes/script.ts';

// How packets for the service find the host that accepts them, and then the one that serves.

const HANDED_OFF_TABLE = 100;

/** `ip` commands. `routeOptions` are those of the host's other routes. */
export function serviceCommands(host: Host, topology: Topology, routeOptions: string): string[] {
  const { role, external, internal } = host;
  const loopback = 'link set lo up';
  // Two front-ends pass the address between their NICs themselves, and clients find it by ARP.
  if (topology.architecture === 'frontend' && topology.frontend.standby && role !== 'backend')
    return role === 'frontend' ? [loopback, `address add ${SERVICE_ADDRESS}/32 dev lo`] : [loopback];
  if (role === 'frontend') return [loopback, `address add ${SERVICE_ADDRESS}/32 dev ${external.device}`];
  if (role !== 'backend') {
    // With several next hops, the kernel picks one for each connection.
    const acceptors = hostsOf(topology).filter((other) => accepts(other, topology));
    const hops = acceptors.map((other) => `nexthop via ${other.external.address} dev ${external.device}`);
    return [
      loopback,
      `route add ${SERVICE_ADDRESS}/32 src ${external.address} ${routeOptions} ${hops.join(' ')}`,
    ];
  }

  // A back-end holds the service address, to answer from it.
  const commands = [loopback, `address add ${SERVICE_ADDRESS}/32 dev lo`];
  if (!accepts(host, topology) || !handsOff(topology)) return commands;
  // And it takes packets for another back-end's address as its own, if they were forwarded.
  return [
    ...commands,
    `rule add iif ${internal!.device} table ${HANDED_OFF_TABLE}`,
    `route add local ${prefixOf(external.address)} dev lo table ${HANDED_OFF_TABLE}`,
  ];
}

/** Hides the service's packets from the kernel, and gives the forwarder a way to show it some of them. */
export function divertService(host: Host): string[] {
  const { external } = host;
  return [
    ...batch('ip', [
      `link add ${INJECT_DEVICE} up type veth peer name ${INJECTED_DEVICE} address ${external.mac}`,
      `link set ${INJECTED_DEVICE} up`,
    ]),
    "nft -f - <<'END'",
    'table netdev batonnet {',
    '  chain divert {',
    `    type filter hook ingress device ${external.device} priority 0`,
    ...serviceAddressesOf(host).map((address) => `    ip daddr ${address} tcp dport ${HTTP_PORT} drop`),
    '  }',
    '}',
    'END',
    // Without the rule the kernel would reset every connection that has been handed off.
    `nft list table netdev batonnet | grep -q drop || { echo "$(command -v nft) did not load the rule" >&2; exit 1; }`,
  ];
}
