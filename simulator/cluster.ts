import type { Counters } from '../engine/counters.ts';
import type { DecidingSetup } from '../engine/dispatch.ts';
import type { Job } from '../engine/job.ts';
import type { JournalWriter } from '../engine/journal.ts';
import { BackendMachine, ownCache } from '../hardware/backend-machine.ts';
import { Resource } from '../hardware/resource.ts';
import { type Task, Timeline } from '../hardware/timeline.ts';
import { FRONTEND } from '../policies/policy.ts';
import type { Cache } from '../policies/replacement/cache.ts';
import { backendName, type Host } from '../topologies/hosts.ts';
import { backendsOf, chargesIn, deciderOf, linksOf, type Topology } from '../topologies/topology.ts';
import { architectures, type Deciding } from './architectures.ts';
import { globalMemory } from './global-memory.ts';
import { SimulatedBackend, SimulatedHost } from './host.ts';
import { send } from './network.ts';

/** The cluster without its clients, made of the same policies and machines as in the emulator. */
export class SimulatedCluster {
  readonly timeline = new Timeline();
  readonly topology: Topology;
  /** The front-end or the dispatcher, if there is one. */
  readonly decider: SimulatedHost | undefined;
  readonly backends: SimulatedBackend[];
  readonly caches: Cache[];
  readonly deciding: Deciding;
  /** False if all that is sent arrives at once. */
  readonly hasLinks: boolean;

  constructor(
    private readonly job: Job,
    private readonly journal?: JournalWriter,
  ) {
    const { timeline } = this;
    const { topology } = job;
    const [specs, decider] = [backendsOf(topology), deciderOf(topology)];
    this.topology = topology;
    this.hasLinks = linksOf(topology).length > 0 || topology.communication === 'fast';
    this.decider = decider && new SimulatedHost(topology, decider, new Resource(timeline));
    this.caches = specs.map(ownCache);
    const memories = specs[0].gms ? globalMemory(specs, (node) => this.backends[node].machine) : this.caches;
    this.backends = specs.map((spec, node) => {
      const memory = journal?.watchCache(backendName(node), memories[node]) ?? memories[node];
      return new SimulatedBackend(
        topology,
        spec,
        new BackendMachine(timeline, chargesIn(topology)!, spec, memory),
      );
    });
    this.deciding = new architectures[topology.architecture](this);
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

  /** What a host needs to decide. */
  setupFor(host: string): DecidingSetup {
    const { topology, policyCode, workload } = this.job;
    const specs = backendsOf(topology);
    return {
      topology,
      policyCode,
      nowMs: () => this.timeline.nowMs,
      wrapper: this.journal?.watchPolicy(host),
      oracle: {
        sizeOf: (target) => workload.sizes[target],
        cacheLike: (node) => ({
          cache: ownCache(specs[node]),
          largestCachedBytes: specs[node].largestCachedBytes,
        }),
      },
    };
  }

  countersOf(host: Host): Counters {
    const simulated = host.role === 'backend' ? this.backends[host.index] : this.decider!;
    return { ...simulated.counters(), ...this.deciding.countersOf(host) };
  }
}
