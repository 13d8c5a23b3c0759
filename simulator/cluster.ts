import type { Counters } from '../engine/counters.ts';
import { createDispatcher } from '../engine/dispatch.ts';
import type { Job } from '../engine/job.ts';
import type { JournalWriter } from '../engine/journal.ts';
import { BackendMachine, ownCache } from '../hardware/backend-machine.ts';
import { FrontendMachine } from '../hardware/frontend-machine.ts';
import { Timeline } from '../hardware/timeline.ts';
import type { Dispatcher } from '../policies/dispatcher.ts';
import { backendsOf, type Link, linksOf } from '../topologies/topology.ts';
import { globalMemory } from './global-memory.ts';
import { type Mechanism, mechanisms } from './mechanisms.ts';
import { Port } from './network.ts';

/** A host with modelled hardware and two NICs. */
export interface Node<Machine> {
  machine: Machine;
  external: Port;
  internal: Port;
}

/** The front-end and the back-ends, made of the same dispatcher and machines as in the emulator. */
export class SimulatedCluster {
  readonly timeline = new Timeline();
  readonly frontend: Node<FrontendMachine>;
  readonly backends: Node<BackendMachine>[];
  readonly dispatcher: Dispatcher;
  readonly mechanism: Mechanism;
  readonly hasLinks: boolean;

  constructor(
    { topology, workload, policyCode }: Job,
    readonly journal?: JournalWriter,
  ) {
    const { timeline } = this;
    const costs = topology.hardware.costs!;
    const specs = backendsOf(topology);
    const memories = specs[0].gms
      ? globalMemory(specs, (node) => this.backends[node].machine)
      : specs.map(ownCache);
    this.frontend = nodeOf(
      new FrontendMachine(timeline, costs, topology.frontend.cpuSpeed),
      topology.frontend,
    );
    this.backends = specs.map((spec, node) =>
      nodeOf(
        new BackendMachine(timeline, costs, spec, journal?.watch(memories[node]) ?? memories[node]),
        spec,
      ),
    );
    this.dispatcher = createDispatcher(topology, policyCode, () => timeline.nowMs, {
      sizeOf: (target) => workload.sizes[target],
      cacheLike: (node) => ({
        cache: ownCache(specs[node]),
        largestCachedBytes: specs[node].largestCachedBytes,
      }),
    });
    this.mechanism = mechanisms[topology.mechanism];
    this.hasLinks = linksOf(topology).length > 0;
  }

  frontendCounters(): Counters {
    const { frontend, dispatcher } = this;
    return { ...trafficOf(frontend), cpuBusyMs: frontend.machine.cpu.busyMs, idleMs: dispatcher.idleMs() };
  }

  backendCounters(node: number): Counters {
    return { ...trafficOf(this.backends[node]), ...this.backends[node].machine.counters() };
  }
}

function nodeOf<Machine>(
  machine: Machine,
  { link, internalLink }: { link?: Link; internalLink?: Link },
): Node<Machine> {
  return { machine, external: new Port(link), internal: new Port(internalLink) };
}

function trafficOf({ external, internal }: Node<unknown>): Counters {
  return {
    externalTxBytes: external.sentBytes,
    externalRxBytes: external.receivedBytes,
    internalTxBytes: internal.sentBytes,
    internalRxBytes: internal.receivedBytes,
  };
}
