import {
  accepts,
  type Host,
  hostsOf,
  NETWORK_PREFIX_BITS,
  type Nic,
  nicsOf,
  prefixOf,
  RTO_MIN_MS,
  trunksOf,
} from '../../topologies/hosts.ts';
import { segmentsAtOnce } from '../../topologies/offload.ts';
import { backendsTalk, handsOff, linksOf, type Topology } from '../../topologies/topology.ts';
import { modulesRemedy } from '../machine/remedies.ts';
import { bridgeOf, cableCommands, staticMacCommand, switchPort } from '../links/cables.ts';
import { type Sandbox, SWITCHES } from '../runtimes/runtime.ts';
import { batch, runOnEach, runScript } from '../runtimes/script.ts';
import { divertingRemedy, divertService, serviceCommands } from './service.ts';

/** States of a bridge's port. */
const DISABLED = 0;
const FORWARDING = 3;

/** Wires a sandbox's hosts to their switches. A shaped link carries nothing until it has its shaper. */
export async function buildNetwork(sandbox: Sandbox, topology: Topology, slowdown: number): Promise<void> {
  const hosts = hostsOf(topology);
  const trunks = trunksOf(topology);
  const segments = segmentsAtOnce(linksOf(topology));

  const wiring = [
    ...['external', 'internal', ...(topology.switches ?? [])].map(
      (name) => `link add ${bridgeOf(name)} up type bridge mcast_snooping 0`,
    ),
    ...trunks.flatMap((trunk) => [
      ...cableCommands(undefined, trunk),
      `link set ${trunk.device} master ${bridgeOf(trunk.between[0])} up`,
    ]),
    ...hosts.flatMap((host) =>
      nicsOf(host).flatMap((nic) =>
        (host.role === 'monitor' ? mirror : cableCommands)(sandbox.networkOf(host.name), nic),
      ),
    ),
  ];
  const cabled = hosts.filter(({ role }) => role !== 'monitor').flatMap(nicsOf);
  await runScript(sandbox, SWITCHES, {
    purpose: 'make the switches and links',
    lines: [...batch('ip', wiring), ...batch('bridge', cabled.map(staticMacCommand))],
    remedy: modulesRemedy(`veth bridge${topology.monitor ? ' macvlan' : ''}`),
  });

  const setUpOf = (host: Host): string[] => {
    const neighbours = neighboursOf(host, hosts, topology);
    return batch('ip', [
      ...nicsOf(host).flatMap((nic) => nicCommands(nic, neighbours, segments, slowdown)),
      ...serviceCommands(host, topology, rtoMinOf(slowdown)),
    ]);
  };
  const handingOff = hosts.filter((host) => handsOff(topology) && accepts(host, topology));
  await Promise.all([
    runOnEach(
      sandbox,
      hosts.map((host) => [host.name, setUpOf(host)]),
      { purpose: 'set up the NICs', remedy: modulesRemedy('veth') },
    ),
    runOnEach(
      sandbox,
      handingOff.map((host) => [host.name, divertService(host, topology)]),
      { purpose: "divert the service's packets", remedy: divertingRemedy(topology) },
    ),
  ]);
}

/** The switch drops a port's frames, as if the cable were cut further on: the host sees no loss of carrier. */
export async function setCarrying(sandbox: Sandbox, ports: [nic: Nic, carries: boolean][]): Promise<void> {
  // `ip link set` has this too, but the change that it announces makes the bridge turn the port on again.
  const commands = ports.map(
    ([nic, carries]) => `link set dev ${switchPort(nic)} state ${carries ? FORWARDING : DISABLED}`,
  );
  await runScript(sandbox, SWITCHES, {
    purpose: 'cut or restore a link',
    lines: batch('bridge', commands),
    remedy: modulesRemedy('bridge'),
  });
}

/** A NIC that gets a copy of every frame that its switch forwards. It takes the switch's own MAC address. */
function mirror(namespace: string, { network, device, mac }: Nic): string[] {
  return [
    `link set ${network} address ${mac}`,
    `link add link ${network} name ${device} netns ${namespace} type macvlan mode passthru`,
  ];
}

/** The hosts that one may talk to. */
function neighboursOf(host: Host, hosts: Host[], topology: Topology): Host[] {
  const areApart = (other: Host): boolean =>
    !backendsTalk(topology) && other.role === 'backend' && host.role === 'backend';
  return hosts.filter((other) => other !== host && !areApart(other));
}

function nicCommands(
  { device, address, network }: Nic,
  neighbours: Host[],
  segments: number,
  slowdown: number,
): string[] {
  return [
    `link set ${device} gso_max_segs ${segments} up`,
    `address add ${address}/${NETWORK_PREFIX_BITS} dev ${device} noprefixroute`,
    `route add ${prefixOf(address)} dev ${device} src ${address} ${rtoMinOf(slowdown)}`,
    // The kernel's table of learnt neighbours is small and shared by all namespaces. Permanent entries are not in it.
    ...neighbours
      .flatMap((other) => other[network] ?? [])
      .map((other) => `neighbour add ${other.address} lladdr ${other.mac} dev ${device} nud permanent`),
  ];
}

function rtoMinOf(slowdown: number): string {
  return `rto_min ${Math.round(RTO_MIN_MS * slowdown)}ms`;
}
