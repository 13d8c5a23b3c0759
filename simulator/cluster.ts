import { History } from '../cluster/counters/history.ts';
import { watchPeers } from '../cluster/faults/giving-up.ts';
import type { Notice } from '../cluster/faults/membership.ts';
import { BackendMachine, type Memory, ownCache, SpareServices } from '../cluster/hardware/backend-machine.ts';
import { type Charges, chargesIn } from '../cluster/hardware/charges.ts';
import { coresOf } from '../cluster/hardware/cores.ts';
import { createCache } from '../cluster/hardware/create-cache.ts';
import { NodeCpu } from '../cluster/hardware/node-cpu.ts';
import { type ServiceTimes, serviceTimesOf } from '../cluster/hardware/service-times.ts';
import { Timeline } from '../cluster/hardware/timeline.ts';
import type { Job } from '../cluster/job/job.ts';
import type { JournalWriter } from '../cluster/job/journal.ts';
import { peersIn } from '../cluster/node.ts';
import type { Oracle } from '../policies/policy.ts';
import type { WorthCache } from '../policies/replacement/worth-cache.ts';
import { type Host, hostsOf, isOfService } from '../topologies/hosts.ts';
import { segmentsAtOnce } from '../topologies/offload.ts';
import { transportOf } from '../topologies/parts/transports.ts';
import {
  type BackendGroup,
  backendsOf,
  deciderOf,
  handsOff,
  linksOf,
  relays,
  type Topology,
} from '../topologies/topology.ts';
import { SimulatedCaches } from './caches.ts';
import { globalMemory } from './global-memory.ts';
import { type HostSetup, SimulatedHost, type World } from './host.ts';
import { headBytesOf } from './network/http-sizes.ts';
import type { SimulatedPort } from './port.ts';
import { UpcomingRequests } from './upcoming-requests.ts';

/** A client's connection, as faults see it. */
export interface OpenConnection {
  readonly acceptingHost: SimulatedHost;
  readonly holder: SimulatedHost;
  /** `self` has missed the host `lost`, and ends the connection if that was part of it. */
  onMissed(self: SimulatedHost, lost: Host): void;
  drop(): void;
}

/** The cluster without its clients. Its nodes are the emulator's own, from cluster/. */
export class SimulatedCluster implements World {
  readonly timeline = new Timeline();
  readonly topology: Topology;
  private readonly charges: Charges;
  readonly history: History;
  readonly upcoming: UpcomingRequests;
  readonly hosts = new Map<string, SimulatedHost>();
  readonly backends: SimulatedHost[] = [];
  readonly hasLinks: boolean;
  /** False if all that clients and nodes send each other arrives at once. With `hasLinks`, its packets are still counted. */
  readonly hasWires: boolean;
  repliesOnLinks = 0;
  readonly segmentsAtOnce: number;
  /** Whether connections stay on the accepting node, which decides each request as it does the first. */
  readonly relaysAll: boolean;
  /** Present if the back-ends are caching proxies. */
  readonly caches: SimulatedCaches | undefined;
  /** Present if hosts can fail. */
  readonly connections: Set<OpenConnection> | undefined;
  /** When the measured part began, once it has. */
  private measuredFromMs: number | undefined = undefined;
  /** Of a front-end and its standby, only the one that last took the service address. */
  private readonly frontends: SimulatedHost[] = [];
  private readonly serviceTimes: ServiceTimes | undefined;
  /** By node. */
  private readonly specs: BackendGroup[];
  private readonly globalMemories: Memory[] | undefined;
  private readonly spareServices = new SpareServices();
  private readonly peers: ReturnType<typeof peersIn>;

  constructor(
    readonly job: Job,
    private readonly journal?: JournalWriter,
  ) {
    const { topology } = job;
    const hosts = hostsOf(topology).filter(isOfService);
    this.topology = topology;
    this.charges = chargesIn(topology)!;
    this.specs = backendsOf(topology);
    this.serviceTimes = serviceTimesOf(topology, job.workload);
    this.peers = peersIn(hosts);
    this.upcoming = new UpcomingRequests(job.workload);
    this.history = new History(topology);
    this.connections = topology.heartbeat && new Set();
    this.hasWires =
      linksOf({ ...topology, origin: undefined }).length > 0 ||
      transportOf(topology).isSan ||
      this.connections !== undefined;
    this.hasLinks = this.hasWires || topology.origin?.link?.bitsPerSecond !== undefined;
    this.segmentsAtOnce = segmentsAtOnce(linksOf(topology));
    this.relaysAll = relays(topology) && !handsOff(topology);
    this.globalMemories = this.specs[0].gms
      ? globalMemory(job, this.specs, (node) => this.backends[node].machine!)
      : undefined;
    this.caches = topology.origin && new SimulatedCaches(this);
    for (const host of hosts) this.boot(host, 0);
    for (const { membership } of this.hosts.values()) membership?.start();
  }

  /** Makes a host, with an empty cache and a policy that knows nothing. */
  boot(host: Host, life: number): SimulatedHost {
    const { topology, timeline } = this;
    const made = new SimulatedHost(this, {
      ...this.peers,
      ...this.hardwareOf(host),
      topology,
      timeline,
      host,
      life,
      nowMs: () => timeline.nowMs,
      createUsersPolicy: this.job.createUsersPolicy,
      wrapper: this.journal?.watchPolicy(host.name, topology.policy.module !== undefined),
      workload: this.job.workload,
      oracle: this.oracle(),
    });
    this.hosts.set(host.name, made);
    if (host.role === 'backend') this.backends[host.index] = made;
    if (host.role === 'frontend' && made.membership?.isServing !== false)
      this.frontends[topology.frontend.standby ? 0 : host.index] = made;
    if (this.measuredFromMs !== undefined) made.node.measureFrom(this.measuredFromMs);
    if (made.membership) this.followHeartbeats(made);
    this.caches?.start(made);
    return made;
  }

  startMeasuring(): void {
    this.measuredFromMs = this.timeline.nowMs;
    for (const { node } of this.hosts.values()) node.measureFrom(this.measuredFromMs);
  }

  /** Where a client's connection to one of its addressees arrives. */
  acceptingHost(node: number): SimulatedHost {
    return node < 0 ? this.frontends[~node] : this.backends[node];
  }

  portOf({ name }: Host): SimulatedPort {
    return this.hosts.get(name)!.port;
  }

  onNotice(notice: Notice, by: Host): void {
    this.history.note({ atMs: this.timeline.nowMs, ...notice, by: by.name });
  }

  private followHeartbeats(self: SimulatedHost): void {
    const connections = (): OpenConnection[] => [...this.connections!];
    self.membership!.listen({
      onMissed: (other) => connections().forEach((connection) => connection.onMissed(self, other)),
      onFound: (other) => self.port.clearWordOf(other),
      onDuty: (isOnDuty) => {
        if (isOnDuty) this.frontends[0] = self;
        else connections().forEach((connection) => connection.acceptingHost === self && connection.drop());
      },
    });
    watchPeers(self.membership!, this.peers.backends, (other) => self.port.closeChannelsTo(other));
  }

  private hardwareOf(host: Host): Pick<HostSetup, 'cpu' | 'machine' | 'cache' | 'headBytes'> {
    const { topology, timeline, charges } = this;
    const cores = coresOf(host, topology, timeline);
    if (host.role !== 'backend') {
      const speed = deciderOf(topology)?.cpuSpeed ?? 'unlimited';
      return {
        cpu: new NodeCpu(cores, charges, speed),
        headBytes: { direct: 0, toRelay: 0, relayed: 0 },
      };
    }
    const spec = this.specs[host.index];
    const cache = createCache(this.job, spec, host.index);
    const memory = this.globalMemories?.[host.index] ?? cache;
    const watched = this.journal?.watchCache(host.name, memory) ?? memory;
    const machine = new BackendMachine(timeline, charges, spec, {
      memory: watched,
      cpu: cores,
      serviceTimes: this.serviceTimes,
      spares: this.spareServices,
    });
    return {
      cache,
      machine,
      cpu: new NodeCpu(machine.cpu, charges, spec.cpuSpeed),
      headBytes: headBytesOf(spec.server, topology),
    };
  }

  private oracle(): Oracle {
    const { job, specs } = this;
    return {
      sizeOf: (target) => job.workload.sizes[target],
      cacheLike: (node) => ({
        cache: ownCache(specs[node]) as WorthCache, // a rule refuses the others
        largestCachedBytes: specs[node].largestCachedBytes,
      }),
    };
  }
}
