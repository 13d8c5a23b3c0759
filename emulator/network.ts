import { delayLineEnds } from '../nodes/protocol/layout.ts';
import {
  accepts,
  type Host,
  hostsOf,
  NETWORK_PREFIX_BITS,
  type Nic,
  nicsOf,
  prefixOf,
} from '../topologies/hosts.ts';
import { handsOff, isImpaired, type Link, linksOf, type Topology } from '../topologies/topology.ts';
import type { Shaper } from './links/shaper.ts';
import { burstBytes, FRAME_BYTES } from './links/tbf.ts';
import { type Sandbox, SWITCHES } from './runtimes/runtime.ts';
import { batch, runScript } from './runtimes/script.ts';
import { divertService, serviceCommands } from './service.ts';

/** Linux's shortest retransmission timeout. */
const RTO_MIN_MS = 200;
/** As many as fit in 64 KB. */
const MOST_SEGMENTS_AT_ONCE = 44;

/** Wires a sandbox's hosts to two switches, and shapes the links. `shaper` is absent if no link is shaped. */
export async function buildNetwork(
  sandbox: Sandbox,
  topology: Topology,
  slowdown: number,
  shaper?: Shaper,
): Promise<void> {
  const hosts = hostsOf(topology);
  const segments = segmentsAtOnce(linksOf(topology));
  const run = (host: string, purpose: string, lines: string[], modules: string): Promise<string> =>
    runScript(sandbox, host, {
      purpose,
      lines,
      remedy: `The kernel needs this. Try: sudo modprobe -a ${modules}`,
    });
  const shape = async (place: string, nics: Nic[], deviceOf: (nic: Nic) => string): Promise<void> => {
    const commands = nics.flatMap((nic) =>
      nic.link ? shaper!.commands(deviceOf(nic), nic.link, slowdown) : [],
    );
    if (commands.length > 0)
      await run(place, `shape the links of ${place}`, batch('tc', commands), 'sch_tbf');
  };

  const wiring = [
    ...['external', 'internal'].map((network) => `link add ${network} up type bridge mcast_snooping 0`),
    ...hosts.flatMap((host) =>
      nicsOf(host).flatMap((nic) => cable(sandbox.networkOf(host.name), nic, shaper)),
    ),
  ];
  await run(SWITCHES, 'make the switches and links', batch('ip', wiring), 'veth bridge');

  await Promise.all([
    shape(SWITCHES, hosts.flatMap(nicsOf), switchPort),
    ...hosts.map(async (host) => {
      const commands = nicsOf(host).flatMap((nic) =>
        nicCommands(nic, neighboursOf(host, hosts, topology), segments, slowdown),
      );
      await run(
        host.name,
        `set up ${host.name}`,
        batch('ip', [...commands, ...serviceCommands(host, topology, rtoMinOf(slowdown))]),
        'veth',
      );
      await shape(host.name, nicsOf(host), (nic) => nic.device);
      if (!accepts(host, topology) || !handsOff(topology)) return;
      await runScript(sandbox, host.name, {
        purpose: "divert the service's packets",
        lines: divertService(host),
        remedy:
          'Handoff needs a kernel with CONFIG_NF_TABLES_NETDEV; relay does not. Try: sudo modprobe nf_tables',
      });
    }),
  ]);
}

function switchPort({ address }: Nic): string {
  return `s${address}`;
}

/** One veth pair from a host to its switch, or two with the delay line between them. */
function cable(namespace: string, nic: Nic, shaper: Shaper | undefined): string[] {
  const port = switchPort(nic);
  const toHost = `type veth peer name ${nic.device} address ${nic.mac} netns ${namespace}`;
  const plugIn = `link set ${port} master ${nic.network} up`;
  if (!shaper?.needsDelayLine || !isImpaired(nic.link)) return [`link add ${port} ${toHost}`, plugIn];
  const { hostSide, switchSide } = delayLineEnds(nic.address);
  return [
    `link add ${hostSide} up ${toHost}`,
    `link add ${switchSide} up type veth peer name ${port}`,
    plugIn,
  ];
}

/** The hosts that one may talk to. Behind a front-end, back-ends have nothing to say to each other. */
function neighboursOf(host: Host, hosts: Host[], { architecture }: Topology): Host[] {
  const areApart = (other: Host): boolean =>
    architecture === 'frontend' && other.role === 'backend' && host.role === 'backend';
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

/** How many segments a host may send as one offloaded packet, which a link would lose or delay as one. */
function segmentsAtOnce(links: Link[]): number {
  const allowedBy = ({ loss, jitterMs, bitsPerSecond, queuePackets }: Link): number => {
    if (loss > 0 || jitterMs > 0) return 1;
    if (bitsPerSecond === undefined) return Infinity;
    return Math.floor(Math.min(burstBytes(bitsPerSecond) / FRAME_BYTES, queuePackets / 2));
  };
  return Math.min(MOST_SEGMENTS_AT_ONCE, ...links.map(allowedBy));
}
