import { added, type Counters, type Sample } from '../cluster/counters/counters.ts';
import { namedLoads } from '../cluster/decide/policy.ts';
import type { Membership } from '../cluster/faults/membership.ts';
import type { Peer } from '../cluster/decide/distributed.ts';
import { AcceptingMachine } from '../cluster/hardware/node-cpu.ts';
import type { BackendMachine } from '../cluster/hardware/backend-machine.ts';
import type { CpuSpeed } from '../topologies/hardware/costs.ts';
import type { Resource } from '../cluster/hardware/resource.ts';
import type { AdmissionController } from '../policies/admission/controller.ts';
import type { Host } from '../topologies/hosts.ts';
import { type Topology } from '../topologies/topology.ts';
import { chargesIn } from '../cluster/hardware/charges.ts';
import { SimulatedNic } from './network/nic.ts';

/** A host that is no client: a CPU and its NICs. A host that is restarted is a new object. */
export class SimulatedHost {
  readonly accepting: AcceptingMachine;
  readonly external: SimulatedNic;
  readonly internal: SimulatedNic;
  /** The NIC by which it talks to other nodes: the internal one, or one on the SAN. */
  readonly talking: SimulatedNic;
  /** Its part in deciding, if it has one. */
  dispatcher: AdmissionController | undefined = undefined;
  peer: Peer | undefined = undefined;
  cacheCounters: Counters | undefined = undefined;
  /** Present if hosts can fail. */
  membership: Membership | undefined = undefined;
  readonly counts = { kept: 0, forwarded: 0, laterRequests: 0, laterPassedOn: 0 };
  /** What its earlier lives counted. */
  inherited: Counters = {};
  /** Its counters as it crashed. */
  private final: Counters | undefined = undefined;

  constructor(
    topology: Topology,
    readonly host: Host,
    cpu: Resource,
    cpuSpeed: CpuSpeed,
  ) {
    const charges = chargesIn(topology)!;
    const canChange = topology.heartbeat !== undefined;
    this.accepting = new AcceptingMachine(cpu, charges, cpuSpeed);
    this.external = SimulatedNic.onEthernet(host.external.link, canChange);
    this.internal = SimulatedNic.onEthernet(host.internal?.link, canChange);
    this.talking = topology.communication === 'fast' ? SimulatedNic.onSan(charges.costs.fast) : this.internal;
  }

  get isAlive(): boolean {
    return this.final === undefined;
  }

  /** Work that it has begun runs on, but nothing leaves it again. */
  crash(): void {
    this.final = this.sample().counters;
    this.membership!.stop();
    for (const port of [this.external, this.internal, this.talking]) port.setCut(true);
  }

  sample(): Sample {
    const { final, dispatcher, peer, host } = this;
    if (final) return { counters: final };
    const counters = added(this.inherited, this.counters());
    if (peer) return { counters, loads: { [host.name]: peer.loads[host.index] } };
    return dispatcher && this.membership?.isServing !== false
      ? { counters, loads: namedLoads(dispatcher.loads) }
      : { counters };
  }

  protected counters(): Counters {
    const { external, internal, talking, dispatcher } = this;
    return {
      cpuBusyMs: this.accepting.cpu.busyMs,
      externalTxBytes: external.sentBytes,
      externalRxBytes: external.receivedBytes,
      internalTxBytes: internal.sentBytes,
      internalRxBytes: internal.receivedBytes,
      ...(talking !== internal && { sanTxBytes: talking.sentBytes, sanRxBytes: talking.receivedBytes }),
      ...(dispatcher && { idleMs: dispatcher.idleMs(), admitted: this.counts.forwarded }),
    };
  }
}

export class SimulatedBackend extends SimulatedHost {
  constructor(
    topology: Topology,
    host: Host,
    readonly machine: BackendMachine,
  ) {
    super(topology, host, machine.cpu, machine.spec.cpuSpeed);
  }

  protected override counters(): Counters {
    return {
      ...super.counters(),
      ...this.machine.counters(),
      ...this.counts,
      ...this.peer?.counters(),
      ...this.cacheCounters,
    };
  }
}
