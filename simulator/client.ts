import type { VirtualName } from '../cluster/caches/name-server.ts';
import type { Sample } from '../cluster/counters/counters.ts';
import { Replayer, type ReplaySetup } from '../cluster/clients/replayer.ts';
import type { Task } from '../cluster/hardware/timeline.ts';
import type { ByCaches } from './caches.ts';
import type { SimulatedCluster } from './cluster.ts';
import { SimulatedConnection } from './connection.ts';
import { SimulatedNic } from './network/nic.ts';

/** A client host in the simulator. */
export class SimulatedClient extends Replayer {
  readonly port: SimulatedNic;
  /** Connections that are over, and that nothing refers to. */
  readonly spares: SimulatedConnection[] = [];
  private readonly timeoutMs: number;
  // Connections with a batch under way form a list by age, so that one timer does for all.
  private oldest: SimulatedConnection | undefined = undefined;
  private newest: SimulatedConnection | undefined = undefined;
  private isTimerSet = false;
  private readonly timer: Task = { run: () => this.expire() };

  constructor(
    setup: ReplaySetup,
    private readonly cluster: SimulatedCluster,
  ) {
    super(setup);
    this.port = SimulatedNic.onEthernet(setup.host.external.link, setup.topology.heartbeat !== undefined);
    this.timeoutMs = setup.topology.workload!.timeoutMs;
  }

  override sample(): Sample {
    const sample = super.sample();
    return { ...sample, counters: { ...sample.counters, externalRxBytes: this.port.receivedBytes } };
  }

  /** The last byte of a reply has arrived. */
  answer(connection: SimulatedConnection, sizeBytes: number, node: number): void {
    if (connection.isAbandoned) return;
    if (connection.next + 1 === connection.batchEnd) this.cancelTimeout(connection);
    this.onAnswer(connection, sizeBytes, node);
  }

  fail(connection: SimulatedConnection, cause: string): void {
    if (!connection.isAbandoned && connection.next < connection.end) this.onError(connection, cause);
  }

  startTimeout(connection: SimulatedConnection): void {
    connection.sentMs = this.cluster.timeline.nowMs;
    connection.older = this.newest;
    if (this.newest) this.newest.newer = connection;
    else this.oldest = connection;
    this.newest = connection;
    if (!this.isTimerSet) this.setTimer();
  }

  cancelTimeout(connection: SimulatedConnection): void {
    const { older, newer } = connection;
    if (older === undefined && this.oldest !== connection) return;
    if (older) older.newer = newer;
    else this.oldest = newer;
    if (newer) newer.older = older;
    else this.newest = older;
    connection.older = connection.newer = undefined;
  }

  underWay(): SimulatedConnection[] {
    const all = [];
    for (let connection = this.oldest; connection; connection = connection.newer) all.push(connection);
    return all;
  }

  protected newConnection(): SimulatedConnection {
    return this.spares.pop() ?? new SimulatedConnection(this.cluster, this);
  }

  protected lookUp(name: VirtualName, then: (nodes: number[]) => void): void {
    (this.cluster.deciding as ByCaches).lookUp(this.port, name, then);
  }

  private expire(): void {
    const { nowMs } = this.cluster.timeline;
    while (this.oldest && this.oldest.sentMs + this.timeoutMs <= nowMs) this.fail(this.oldest, 'timed out');
    this.setTimer();
  }

  private setTimer(): void {
    this.isTimerSet = this.oldest !== undefined;
    if (this.oldest) this.cluster.timeline.at(this.oldest.sentMs + this.timeoutMs, this.timer);
  }
}
