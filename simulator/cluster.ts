import type { DecidingSetup } from '../cluster/decide/policy.ts';
import { History } from '../cluster/counters/history.ts';
import type { Job } from '../cluster/job/job.ts';
import type { JournalWriter } from '../cluster/job/journal.ts';
import { BackendMachine, type Memory, ownCache } from '../cluster/hardware/backend-machine.ts';
import { Resource } from '../cluster/hardware/resource.ts';
import { type Task, Timeline } from '../cluster/hardware/timeline.ts';
import { FRONTEND } from '../policies/policy.ts';
import type { Cache } from '../policies/replacement/cache.ts';
import { type Host, hostsOf, isOfService } from '../topologies/hosts.ts';
import { type BackendGroup, backendsOf, deciderOf, linksOf, type Topology } from '../topologies/topology.ts';
import { chargesIn } from '../cluster/hardware/charges.ts';
import { architectures } from './architectures.ts';
import type { SimulatedConnection } from './connection.ts';
import type { Deciding } from './deciding.ts';
import { globalMemory } from './global-memory.ts';
import { SimulatedBackend, SimulatedHost } from './host.ts';
import { REPLY_HEAD_BYTES } from './network/http-sizes.ts';
import { joinMembership } from './heartbeats.ts';
import { send } from './network/nic.ts';

/** The cluster without its clients, made of the same policies and machines as in the emulator. */
export class SimulatedCluster {
  readonly timeline = new Timeline();
  readonly topology: Topology;
  readonly history: History;
  /** Each in its latest life. */
  readonly hosts = new Map<string, SimulatedHost>();
  readonly backends: SimulatedBackend[] = [];
  readonly caches: Cache[] = [];
  /** The dispatcher, or the front-end that last took the service address. */
  decider: SimulatedHost | undefined = undefined;
  readonly deciding: Deciding;
  /** False if all that is sent arrives at once, unless it is to or from an origin. */
  readonly hasLinks: boolean;
  /** Those that are not over, if hosts can fail. */
  readonly connections: Set<SimulatedConnection> | undefined;
  /** By node. */
  private readonly specs: BackendGroup[];
  private readonly globalMemories: Memory[] | undefined;

  constructor(
    readonly job: Job,
    private readonly journal?: JournalWriter,
  ) {
    const { topology } = job;
    const specs = (this.specs = backendsOf(topology));
    this.topology = topology;
    this.history = new History(topology);
    this.connections = topology.heartbeat && new Set();
    this.hasLinks =
      linksOf({ ...topology, origin: undefined }).length > 0 ||
      topology.communication === 'fast' ||
      this.connections !== undefined;
    this.globalMemories = specs[0].gms
      ? globalMemory(specs, (node) => this.backends[node].machine)
      : undefined;
    this.deciding = new architectures[topology.architecture](this);
    for (const host of hostsOf(topology)) if (isOfService(host)) this.boot(host, 0);
    for (const { membership } of this.hosts.values()) membership?.start();
  }

  /** Of the replies that a node writes. */
  replyHeadBytes({ host }: SimulatedHost): number {
    return REPLY_HEAD_BYTES[this.topology.origin ? 'cache' : this.specs[host.index].server];
  }

  /** Makes a host, with an empty cache and a policy that knows nothing. */
  boot(host: Host, life: number): SimulatedHost {
    const { topology, timeline } = this;
    const made =
      host.role === 'backend'
        ? (this.backends[host.index] = new SimulatedBackend(topology, host, this.machineFor(host)))
        : new SimulatedHost(
            topology,
            host,
            new Resource(timeline),
            deciderOf(topology)?.cpuSpeed ?? 'unlimited',
          );
    this.hosts.set(host.name, made);
    if (topology.heartbeat && host.internal) joinMembership(this, made, life);
    if (host.role !== 'backend' && made.membership?.isServing !== false) this.decider = made;
    this.deciding.start(made);
    return made;
  }

  /** The host of a request's origin. */
  acceptorOf(origin: number): SimulatedHost {
    return origin === FRONTEND ? this.decider! : this.backends[origin];
  }

  /** Runs `then` when a small message has gone from one node to another. */
  tell(from: SimulatedHost, to: SimulatedHost, then: Task): void {
    if (this.hasLinks) send(this.timeline, from.talking.to(to.talking), 0, then);
    else then.run();
  }

  /** The same, for a message that costs each end the time of one. */
  inform(from: SimulatedHost, to: SimulatedHost, then: () => void): void {
    from.accepting.talk();
    this.tell(from, to, {
      run() {
        to.accepting.talk();
        then();
      },
    });
  }

  /** What a host needs to decide. */
  setupFor({ host }: SimulatedHost): DecidingSetup {
    const { topology, policyCode, workload } = this.job;
    const { specs } = this;
    return {
      topology,
      policyCode,
      nowMs: () => this.timeline.nowMs,
      wrapper: this.journal?.watchPolicy(host.name),
      oracle: {
        sizeOf: (target) => workload.sizes[target],
        cacheLike: (node) => ({
          cache: ownCache(specs[node]),
          largestCachedBytes: specs[node].largestCachedBytes,
        }),
      },
    };
  }

  private machineFor({ name, index }: Host): BackendMachine {
    const spec = this.specs[index];
    this.caches[index] = ownCache(spec);
    const memory = this.globalMemories?.[index] ?? this.caches[index];
    return new BackendMachine(
      this.timeline,
      chargesIn(this.topology)!,
      spec,
      this.journal?.watchCache(name, memory) ?? memory,
    );
  }
}
