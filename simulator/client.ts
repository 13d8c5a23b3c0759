import type { Sample } from '../engine/counters.ts';
import { Replayer, type ReplaySetup } from '../engine/replayer.ts';
import type { Task } from '../hardware/timeline.ts';
import type { SimulatedCluster } from './cluster.ts';
import { Port, send } from './network.ts';
import { Request } from './request.ts';

/** A client host in the simulator. */
export class SimulatedClient extends Replayer {
  readonly port: Port;
  private readonly timeoutMs: number;
  // Requests that are under way form a list by age, so that one timer does for all.
  private oldest: Request | undefined = undefined;
  private newest: Request | undefined = undefined;
  private readonly spares: Request[] = [];
  private isTimerSet = false;
  private readonly timer: Task = { run: () => this.expire() };

  constructor(
    setup: ReplaySetup,
    private readonly cluster: SimulatedCluster,
  ) {
    super(setup);
    this.port = Port.onEthernet(setup.host.external.link);
    this.timeoutMs = setup.topology.workload!.timeoutMs;
  }

  override sample(): Sample {
    const sample = super.sample();
    return { ...sample, counters: { ...sample.counters, externalRxBytes: this.port.receivedBytes } };
  }

  /** The last byte of a reply has arrived. */
  answer(request: Request): void {
    if (!this.remove(request)) return;
    // Over links, the cluster may still have work to do on it.
    if (!this.cluster.hasLinks) this.spares.push(request);
    this.onAnswer(request.startMs, request.sizeBytes, request.node);
  }

  fail(request: Request, cause: string): void {
    if (this.remove(request)) this.onError(cause);
  }

  protected send(target: number, sizeBytes: number, origin: number): void {
    const { timeline, hasLinks } = this.cluster;
    const request = this.spares.pop() ?? new Request(this.cluster, this);
    request.renew(target, sizeBytes, origin);
    request.older = this.newest;
    if (this.newest) this.newest.newer = request;
    else this.oldest = request;
    this.newest = request;
    if (!this.isTimerSet) this.setTimer();
    if (!hasLinks) return request.run();
    // The SYN, the SYN-ACK and then the request.
    const [there, back] = [this.port.to(request.acceptor.external), request.acceptor.external.to(this.port)];
    send(timeline, [...there, ...back, ...there], 0, request);
  }

  /** False if it has already timed out. The cluster works on such a request all the same, as a real one does. */
  private remove(request: Request): boolean {
    if (!request.isUnderWay) return false;
    const { older, newer } = request;
    if (older) older.newer = newer;
    else this.oldest = newer;
    if (newer) newer.older = older;
    else this.newest = older;
    request.isUnderWay = false;
    request.older = request.newer = undefined;
    return true;
  }

  private expire(): void {
    const { nowMs } = this.cluster.timeline;
    while (this.oldest && this.oldest.startMs + this.timeoutMs <= nowMs) this.fail(this.oldest, 'timed out');
    this.setTimer();
  }

  private setTimer(): void {
    this.isTimerSet = this.oldest !== undefined;
    if (this.oldest) this.cluster.timeline.at(this.oldest.startMs + this.timeoutMs, this.timer);
  }
}
