import type { Task } from '../hardware/timeline.ts';
import type { Dispatchable } from '../policies/dispatcher.ts';
import type { SimulatedClient } from './client.ts';
import type { SimulatedCluster } from './cluster.ts';
import { send } from './network.ts';

/** A refusal must take some time, or a closed loop would spend its whole workload on refusals at once. */
const REFUSAL_MS = 1;

/** One request on its way: it is accepted, a node is decided on, it is carried there, and it is served. */
export class Request implements Task, Dispatchable {
  target = 0;
  sizeBytes = 0;
  startMs = 0;
  node = 0;
  /** Its neighbours among its client's requests that are under way. */
  older: Request | undefined = undefined;
  newer: Request | undefined = undefined;
  isUnderWay = true;
  /** What it is waiting for. */
  private step: 'connect' | 'accept' | 'carry' | 'serve' | 'refusal' = 'connect';

  constructor(
    readonly cluster: SimulatedCluster,
    readonly client: SimulatedClient,
  ) {}

  /** Makes it a new request. Using the object again makes the simulator markedly faster. */
  renew(target: number, sizeBytes: number): void {
    this.target = target;
    this.sizeBytes = sizeBytes;
    this.startMs = this.cluster.timeline.nowMs;
    this.isUnderWay = true;
    this.step = 'connect';
  }

  run(): void {
    const { cluster } = this;
    switch (this.step) {
      case 'connect':
        this.step = 'accept';
        return cluster.frontend.machine.accept(this);
      case 'accept':
        if (!cluster.dispatcher.submit(this)) this.refuse();
        return;
      case 'carry':
        this.step = 'serve';
        return cluster.backends[this.node].machine.serve(this.target, this.sizeBytes, this);
      case 'serve':
        return cluster.mechanism(this);
      case 'refusal':
        return this.client.fail(this, 'status 503');
    }
  }

  sendTo(node: number): void {
    const { timeline, frontend, backends, journal, hasLinks } = this.cluster;
    journal?.admit(timeline.nowMs, this.target, node);
    this.node = node;
    this.step = 'carry';
    if (hasLinks) send(timeline, frontend.internal.to(backends[node].internal), 0, this);
    else this.run();
  }

  /** It no longer counts toward its node's load. */
  release(): void {
    const { timeline, dispatcher, journal } = this.cluster;
    journal?.release(timeline.nowMs, this.node);
    dispatcher.release(this.node);
  }

  private refuse(): void {
    const { timeline, frontend } = this.cluster;
    this.step = 'refusal';
    timeline.at(timeline.nowMs + REFUSAL_MS, {
      run: () => send(timeline, frontend.external.to(this.client.port), 0, this),
    });
  }
}
