import { FRONTEND } from '../policies/policy.ts';
import { backendsIn, type Host } from '../topologies/hosts.ts';
import { architectureOf } from '../topologies/parts/architectures.ts';
import { mechanismOf } from '../topologies/parts/mechanisms.ts';
import type { Counters, Sample } from './counters/counters.ts';
import { CentralDecider } from './decide/central.ts';
import type { Decider, NodeSetup } from './decide/decider.ts';
import { DistributedDecider } from './decide/distributed.ts';
import { LoadReporter } from './decide/load-reporter.ts';
import { PolicyMessenger } from './decide/messenger.ts';
import { RemoteDecider } from './decide/remote.ts';
import { DecisionService } from './decide/service.ts';
import { sendMapPeriodically } from './faults/standby-map.ts';
import { followSpeeds } from './hardware/cores.ts';
import type { DecisionMessage } from './messages/types.ts';
import type { Channel, ChannelListener } from './port.ts';

/** One node's part in the life of requests, in either engine: its decider, and what it counts. */
export class ClusterNode {
  /** Its number among the back-ends, or FRONTEND. */
  readonly number: number;
  /** Decides for the requests that it accepts. Absent on a back-end behind a front-end, and on a cache. */
  readonly decider: Decider | undefined;
  /** `decider` again, if this node decides for the whole cluster. */
  readonly central: CentralDecider | undefined;
  /** `decider` again, if every node decides. Each then counts its own load. */
  readonly distributed: DistributedDecider | undefined;
  /** Whether a connection that it accepts goes with its first request. */
  readonly movesConnections: boolean;
  /** Present if it has a policy. */
  readonly messenger: PolicyMessenger | undefined;
  readonly counts = { kept: 0, forwarded: 0, laterRequests: 0, laterPassedOn: 0 };
  /** By the name of the host that each asks. */
  private readonly remotes = new Map<string, RemoteDecider>();
  private lastTicket: number;
  /** On a back-end, from when a policy first asks it something. */
  private reporter: LoadReporter | undefined = undefined;

  constructor(readonly setup: NodeSetup) {
    const { topology, host, centralDeciders } = setup;
    const { decider, everyNodeDecides } = architectureOf(topology);
    this.number = host.role === 'backend' ? host.index : FRONTEND;
    this.movesConnections = mechanismOf(topology).movesConnection;
    this.lastTicket = host.index;
    const isCentral = host.role === decider?.role;
    this.messenger =
      isCentral || everyNodeDecides ? new PolicyMessenger(setup, () => this.ownReporter()) : undefined;
    this.central = isCentral ? startCentral(setup, this.messenger!) : undefined;
    this.distributed = everyNodeDecides ? new DistributedDecider(setup, this.messenger!) : undefined;
    if (host.role === 'backend') {
      for (const other of centralDeciders) this.remotes.set(other.name, new RemoteDecider(setup, other));
      const listener: ChannelListener = { onMessage: (message, channel) => this.hear(message, channel) };
      setup.port.listen(() => listener);
    }
    this.decider = this.central ?? this.distributed ?? this.remotes.get('dispatcher');
  }

  /** No two back-ends give a dispatcher the same ticket. */
  nextTicket(): number {
    return (this.lastTicket += this.setup.backends.length);
  }

  /** Who decides the later requests of a connection that the named host accepted. */
  deciderFor(acceptorName: string): Decider {
    return this.decider ?? this.remotes.get(acceptorName)!;
  }

  /** Whether a back-end's heartbeats have stopped, as far as this node knows. */
  believesDown(node: number): boolean {
    return this.setup.membership?.isMissed(this.setup.backends[node]) ?? false;
  }

  /** Under `policy: local`, an emulated node keeps each connection without looking at its requests. Call the result when that closes. */
  keepUnread(): () => void {
    this.counts.kept++;
    this.distributed!.changeLoad(+1);
    return () => this.distributed!.changeLoad(-1);
  }

  sample(): Sample {
    const { cpu, machine } = this.setup;
    const counts: Counters = this.number === FRONTEND ? { admitted: this.counts.forwarded } : this.counts;
    return {
      counters: {
        ...counts,
        ...this.decider?.counters?.(),
        ...this.messenger?.counts,
        ...machine?.counters(),
        cpuBusyMs: cpu?.resource.busyMs ?? 0,
      },
      loads: this.decider?.loads?.(),
    };
  }

  /** The measured part began at that time, and the CPU's changes of speed count from it. */
  measureFrom(startMs: number): void {
    const { cpu } = this.setup;
    if (cpu) followSpeeds(cpu.resource, this.setup, startMs);
  }

  /** On a back-end: a message on a channel that another node has opened. */
  private hear(message: DecisionMessage, channel: Channel): void {
    if (message.kind === 'caching') this.distributed!.broadcaster.listener.onMessage(message, channel);
    else this.ownReporter().onMessage(message, channel);
  }

  private ownReporter(): LoadReporter {
    return (this.reporter ??= new LoadReporter(this.setup, this.setup.activity ?? this.setup.machine!));
  }
}

/** The hosts that a node talks to. */
export function peersIn(hosts: Host[]): Pick<NodeSetup, 'backends' | 'centralDeciders'> {
  return {
    backends: backendsIn(hosts),
    centralDeciders: hosts.filter(({ role }) => role === 'frontend' || role === 'dispatcher'),
  };
}

function startCentral(setup: NodeSetup, messenger: PolicyMessenger): CentralDecider {
  const decider = new CentralDecider(setup, messenger);
  const standby = setup.centralDeciders.find(({ name }) => name !== setup.host.name);
  setup.port.listen(() => new DecisionService(setup, decider));
  if (standby && setup.topology.frontend.standby) sendMapPeriodically(setup, decider.controller, standby);
  return decider;
}
