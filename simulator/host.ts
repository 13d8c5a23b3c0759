import { added, type Counters, type Sample } from '../cluster/counters/counters.ts';
import type { NodeSetup } from '../cluster/decide/decider.ts';
import { Membership, type Notice } from '../cluster/faults/membership.ts';
import type { BackendMachine } from '../cluster/hardware/backend-machine.ts';
import type { NodeCpu } from '../cluster/hardware/node-cpu.ts';
import type { Job } from '../cluster/job/job.ts';
import { ClusterNode } from '../cluster/node.ts';
import { sanOf } from '../topologies/hardware/costs.ts';
import type { Host } from '../topologies/hosts.ts';
import type { HeadBytes } from './network/http-sizes.ts';
import { bytesOf, send, SimulatedNic } from './network/nic.ts';
import { type Interconnect, SimulatedPort } from './port.ts';

/** What the simulated hosts share. */
export interface World extends Interconnect {
  readonly job: Job;
  /** How many segments a host sends as one offloaded packet. */
  readonly segmentsAtOnce: number;
  /** How many replies have been begun and have not all got to their clients. */
  repliesOnLinks: number;
  /** Each in its latest life. */
  readonly hosts: Map<string, SimulatedHost>;
  readonly backends: SimulatedHost[];
  /** A host has concluded something from heartbeats. */
  onNotice(notice: Notice, by: Host): void;
}

export interface HostSetup extends Omit<NodeSetup, 'port' | 'membership'> {
  cpu: NodeCpu;
  /** How often it has been restarted. */
  life: number;
  /** Of the replies that it writes. */
  headBytes: HeadBytes;
}

/** A host that is no client: a node of the cluster, and its NICs. A host that is restarted is a new object. */
export class SimulatedHost {
  readonly host: Host;
  readonly node: ClusterNode;
  readonly cpu: NodeCpu;
  /** Present on a back-end. */
  readonly machine: BackendMachine | undefined;
  readonly external: SimulatedNic;
  readonly internal: SimulatedNic;
  readonly port: SimulatedPort;
  /** Present if hosts can fail. */
  readonly membership: Membership | undefined;
  readonly headBytes: HeadBytes;
  /** Present on a caching proxy, in place of the machine's. */
  cacheCounters: Counters | undefined = undefined;
  /** What its earlier lives counted. */
  inherited: Counters = {};
  /** Its counters as it crashed. */
  private final: Counters | undefined = undefined;

  constructor(
    private readonly world: World,
    setup: HostSetup,
  ) {
    const { topology, host } = setup;
    const canFail = topology.heartbeat !== undefined;
    this.host = host;
    this.cpu = setup.cpu;
    this.machine = setup.machine;
    this.headBytes = setup.headBytes;
    this.external = SimulatedNic.onEthernet(host.external.link, canFail);
    this.internal = SimulatedNic.onEthernet(host.internal?.link, canFail);
    const san = sanOf(topology);
    this.port = new SimulatedPort(host, san ? SimulatedNic.onSan(san) : this.internal, world);
    this.membership = canFail && host.internal ? this.createMembership(world, setup) : undefined;
    this.node = new ClusterNode({ ...setup, port: this.port, membership: this.membership });
  }

  get isAlive(): boolean {
    return this.final === undefined;
  }

  /** About how many requests wait for it, or are being served by it. */
  get requestCount(): number {
    const { cpu, machine, node } = this;
    return Math.max(cpu.resource.length, machine?.inFlight ?? 0) + (node.decider?.waitingCount ?? 0);
  }

  /** How many packets wait for its links to be restored. */
  get stalledCount(): number {
    const { external, internal, port } = this;
    return (
      external.stalledCount + internal.stalledCount + (port.nic === internal ? 0 : port.nic.stalledCount)
    );
  }

  /** Work that it has begun runs on, but nothing leaves it again. */
  crash(): void {
    this.final = this.sample().counters;
    this.membership!.stop();
    if (this.node.messenger) this.node.messenger.isStopped = true;
    for (const nic of [this.external, this.internal, this.port.nic]) nic.setCut(true);
  }

  sample(): Sample {
    if (this.final) return { counters: this.final };
    const { external, internal } = this;
    const { nic } = this.port;
    const { hasLinks } = this.world;
    const { counters, loads } = this.node.sample();
    const own = {
      ...counters,
      ...this.cacheCounters,
      externalTxBytes: bytesOf(external.sent, hasLinks),
      externalRxBytes: bytesOf(external.received, hasLinks),
      internalTxBytes: bytesOf(internal.sent, hasLinks),
      internalRxBytes: bytesOf(internal.received, hasLinks),
      ...(nic !== internal && {
        sanTxBytes: nic.sent.bytes,
        sanRxBytes: nic.received.bytes,
        sanTxPackets: nic.sent.messages,
        sanRxPackets: nic.received.messages,
      }),
    };
    return { counters: added(this.inherited, own), loads };
  }

  /** Its heartbeats are datagrams on the internal network, so they are not sent again. */
  private createMembership(world: World, { timeline, topology, host, life }: HostSetup): Membership {
    return new Membership({
      timeline,
      topology,
      host,
      life,
      send: ({ name }, beat) => {
        const other = world.hosts.get(name)!;
        if (this.internal.isCut || other.internal.isCut) return;
        send(timeline, this.internal.to(other.internal), 0, { run: () => other.membership!.hear(beat) });
      },
      onNotice: (notice) => world.onNotice(notice, host),
    });
  }
}
