import type { Counters } from '../engine/counters.ts';
import { AcceptingMachine } from '../hardware/accepting-machine.ts';
import type { BackendMachine } from '../hardware/backend-machine.ts';
import type { CpuSpeed } from '../hardware/costs.ts';
import type { Resource } from '../hardware/resource.ts';
import { chargesIn, type Link, type Topology } from '../topologies/topology.ts';
import { Port } from './network.ts';

interface HostSpec {
  cpuSpeed: CpuSpeed;
  link?: Link;
  internalLink?: Link;
}

/** A front-end or a dispatcher: a CPU and its NICs. */
export class SimulatedHost {
  readonly accepting: AcceptingMachine;
  readonly external: Port;
  readonly internal: Port;
  /** The NIC by which it talks to other nodes: the internal one, or one on the SAN. */
  readonly talking: Port;
  /** Of the requests that it accepted. */
  kept = 0;
  forwarded = 0;

  constructor(topology: Topology, { cpuSpeed, link, internalLink }: HostSpec, cpu: Resource) {
    const charges = chargesIn(topology)!;
    this.accepting = new AcceptingMachine(cpu, charges, cpuSpeed);
    this.external = Port.onEthernet(link);
    this.internal = Port.onEthernet(internalLink);
    this.talking = topology.communication === 'fast' ? Port.onSan(charges.costs.fast) : this.internal;
  }

  counters(): Counters {
    const { external, internal, talking } = this;
    return {
      cpuBusyMs: this.accepting.cpu.busyMs,
      externalTxBytes: external.sentBytes,
      externalRxBytes: external.receivedBytes,
      internalTxBytes: internal.sentBytes,
      internalRxBytes: internal.receivedBytes,
      ...(talking !== internal && { sanTxBytes: talking.sentBytes, sanRxBytes: talking.receivedBytes }),
    };
  }
}

export class SimulatedBackend extends SimulatedHost {
  constructor(
    topology: Topology,
    spec: HostSpec,
    readonly machine: BackendMachine,
  ) {
    super(topology, spec, machine.cpu);
  }

  override counters(): Counters {
    return { ...super.counters(), ...this.machine.counters(), kept: this.kept, forwarded: this.forwarded };
  }
}
