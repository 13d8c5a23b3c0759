import { Way } from '../hardware/charges.ts';
import type { Task } from '../hardware/timeline.ts';
import type { Dispatchable } from '../policies/dispatcher.ts';
import type { SimulatedClient } from './client.ts';
import type { SimulatedCluster } from './cluster.ts';
import type { SimulatedHost } from './host.ts';
import { answerDirectly, relay } from './mechanisms.ts';
import { send } from './network.ts';

/** A refusal must take some time, or a closed loop would spend its whole workload on refusals at once. */
const REFUSAL_MS = 1;

/** One request on its way: it is accepted, a node is decided on, it is carried there, and it is served. */
export class Request implements Task, Dispatchable {
  target = 0;
  sizeBytes = 0;
  startMs = 0;
  origin = 0;
  /** The host of its origin. */
  acceptor: SimulatedHost;
  node = 0;
  /** Its neighbours among its client's requests that are under way. */
  older: Request | undefined = undefined;
  newer: Request | undefined = undefined;
  isUnderWay = true;
  private readonly isRelay: boolean;
  /** What it is waiting for. */
  private step: 'connect' | 'accept' | 'carry' | 'serve' | 'refusal' = 'connect';

  constructor(
    readonly cluster: SimulatedCluster,
    readonly client: SimulatedClient,
  ) {
    this.acceptor = cluster.acceptorOf(this.origin);
    this.isRelay = cluster.topology.mechanism === 'relay';
  }

  /** Makes it a new request. Using the object again makes the simulator markedly faster. */
  renew(target: number, sizeBytes: number, origin: number): void {
    this.target = target;
    this.sizeBytes = sizeBytes;
    this.origin = origin;
    this.acceptor = this.cluster.acceptorOf(origin);
    this.startMs = this.cluster.timeline.nowMs;
    this.isUnderWay = true;
    this.step = 'connect';
  }

  run(): void {
    const { deciding } = this.cluster;
    switch (this.step) {
      case 'connect':
        this.step = 'accept';
        deciding.onArrival?.(this);
        return this.acceptor.accepting.accept(this);
      case 'accept':
        return deciding.decide(this);
      case 'carry':
        if (!this.isRelay) deciding.onHandoff?.(this);
        return this.serve(Way.carried);
      case 'serve':
        return this.isRelay && this.node !== this.origin ? relay(this) : answerDirectly(this);
      case 'refusal':
        return this.client.fail(this, 'status 503');
    }
  }

  sendTo(node: number): void {
    const { cluster, acceptor } = this;
    this.node = node;
    if (node === this.origin) {
      acceptor.kept++;
      return this.serve(Way.accepted);
    }
    acceptor.forwarded++;
    acceptor.accepting.passOn();
    this.step = 'carry';
    cluster.tell(acceptor, cluster.backends[node], this);
  }

  refuse(): void {
    const { timeline } = this.cluster;
    this.step = 'refusal';
    timeline.at(timeline.nowMs + REFUSAL_MS, {
      run: () => send(timeline, this.acceptor.external.to(this.client.port), 0, this),
    });
  }

  /** It no longer counts toward any node's load. */
  release(): void {
    this.cluster.deciding.release(this);
  }

  private serve(way: Way): void {
    this.step = 'serve';
    this.cluster.backends[this.node].machine.serve(this.target, this.sizeBytes, way, this);
  }
}
