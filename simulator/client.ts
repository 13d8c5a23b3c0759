import type { VirtualName } from '../cluster/caches/name-server.ts';
import { Replayer } from '../cluster/clients/replayer.ts';
import type { ReplaySetup } from '../cluster/clients/replay-setup.ts';
import type { Sample } from '../cluster/counters/counters.ts';
import { attemptTimeoutMsOf } from '../topologies/topology.ts';
import { ClientConnection, type Owner } from './client-connection.ts';
import type { SimulatedCluster } from './cluster.ts';
import { bytesOf, SimulatedNic } from './network/nic.ts';
import { Timeouts } from './timeouts.ts';

/** A client host in the simulator. */
export class SimulatedClient extends Replayer implements Owner {
  readonly nic: SimulatedNic;
  readonly spares: ClientConnection[] = [];
  /** Of the connections with a batch under way. */
  readonly timeouts: Timeouts<ClientConnection>;

  constructor(
    setup: ReplaySetup,
    private readonly cluster: SimulatedCluster,
  ) {
    super(setup);
    const { timeline, topology, host } = setup;
    this.nic = SimulatedNic.onEthernet(host.external.link, topology.heartbeat !== undefined);
    this.timeouts = new Timeouts(timeline, attemptTimeoutMsOf(topology), (one) => one.onFailure('timed out'));
  }

  /** How many packets wait for its link to be restored. */
  get stalledCount(): number {
    return this.nic.stalledCount;
  }

  override sample(isBrief = false): Sample {
    const sample = super.sample(isBrief);
    const traffic = {
      externalTxBytes: bytesOf(this.nic.sent, this.cluster.hasLinks),
      externalRxBytes: bytesOf(this.nic.received, this.cluster.hasLinks),
    };
    return { ...sample, counters: { ...sample.counters, ...traffic } };
  }

  protected newConnection(): ClientConnection {
    return this.spares.pop() ?? new ClientConnection(this.cluster, this);
  }

  protected lookUp(name: VirtualName, then: (nodes: number[]) => void): void {
    this.cluster.caches!.lookUp(this.nic, name, then);
  }
}
