import { isOpenLoop } from '../../topologies/topology.ts';
import { connectionOf, startOf } from '../../traces/connections.ts';
import { arrivalMsAt } from '../../traces/workload.ts';
import type { Task } from '../hardware/timeline.ts';
import { lastEndOf } from '../job/plan.ts';
import { Arrivals } from './arrivals.ts';
import type { MeasuredPart } from './measured-part.ts';
import type { ReplaySetup } from './replay-setup.ts';

/** When a client host starts each connection, and for which of the workload's requests. */
export class Schedule {
  readonly isOpenLoop: boolean;
  /** Present if requests arrive at a set rate. */
  readonly arrivals: Arrivals | undefined;
  private readonly firstConnection: number;
  private readonly lastEnd: number;
  private readonly carried: number[];

  /** `connect` makes a connection for the requests from `first` to just before `end`. */
  constructor(
    private readonly setup: ReplaySetup,
    private readonly measured: MeasuredPart,
    private readonly connect: (first: number, end: number) => void,
  ) {
    const { topology, workload, plan, host, startMs } = setup;
    const { requestsPerSecond, recordedSpeed } = topology.workload!;
    this.isOpenLoop = isOpenLoop(topology.workload!);
    this.arrivals = requestsPerSecond ? new Arrivals(topology, host, startMs, plan.arrivals) : undefined;
    this.firstConnection = connectionOf(workload, plan.firstRequest);
    this.lastEnd = lastEndOf(plan);
    this.carried = plan.carried ?? [];
    if (this.isOpenLoop) this.remakeCarried();
    if (recordedSpeed !== undefined) this.runRecorded();
    else if (this.arrivals) this.runOpenLoop(this.arrivals);
    else this.runClosedLoop();
  }

  /** A connection has no request left. */
  onConnectionEnded(): void {
    if (!this.isOpenLoop) this.startConnection();
  }

  /** Each connection is followed by another as soon as it has its answers. */
  private runClosedLoop(): void {
    const { timeline, topology, host, startMs } = this.setup;
    const { count, connections } = topology.clients;
    for (let connection = host.index; connection < connections; connection += count) {
      timeline.at(startMs, { run: () => this.startConnection() });
    }
  }

  /** Connections arrive at random, whatever is answered. A latency counts from when the request was due. */
  private runOpenLoop(arrivals: Arrivals): void {
    const { timeline, board } = this.setup;
    const arrival: Task = {
      run: () => {
        const ordinal = board.takeConnection();
        if (!this.startConnection(ordinal)) return;
        this.measured.onArrival(this.firstRequestOf(ordinal));
        arrivals.advance(this.firstRequestOf(ordinal + 1) - this.firstRequestOf(ordinal));
        timeline.at(arrivals.nextMs, arrival);
      },
    };
    timeline.at(arrivals.nextMs, arrival);
  }

  /** In an open loop, the connections that a simulated warm-up left under way come on top of the arrivals. */
  private remakeCarried(): void {
    const { timeline, topology, host, startMs } = this.setup;
    for (let at = host.index; at < this.carried.length / 2; at += topology.clients.count)
      timeline.at(startMs, { run: () => this.startCarried(at) });
  }

  /** Connections arrive at the log's own times. The client hosts take them in turn. */
  private runRecorded(): void {
    const { timeline, topology, host } = this.setup;
    let ordinal = host.index - topology.clients.count;
    const awaitNext = (): void => {
      const request = this.firstRequestOf((ordinal += topology.clients.count));
      if (request < this.lastEnd) timeline.at(Math.max(timeline.nowMs, this.recordedMs(request)), arrival);
    };
    const arrival: Task = {
      run: () => {
        if (this.startConnection(ordinal)) awaitNext();
      },
    };
    awaitNext();
  }

  /** When the log has a request, under `timing: recorded`. */
  recordedMs(request: number): number {
    const { workload, topology, plan, startMs } = this.setup;
    const zeroMs = arrivalMsAt(workload, startOf(workload, this.firstConnection));
    return (
      startMs +
      (arrivalMsAt(workload, Math.max(request, plan.firstRequest)) - zeroMs) /
        topology.workload!.recordedSpeed!
    );
  }

  private firstRequestOf(ordinal: number): number {
    const { workload, plan } = this.setup;
    return Math.max(plan.firstRequest, startOf(workload, this.firstConnection + ordinal));
  }

  /** False if the run is over. */
  private startConnection(ordinal = this.setup.board.takeConnection()): boolean {
    const later = this.isOpenLoop ? ordinal : ordinal - (this.carried.length >> 1);
    if (later < 0) return this.startCarried(ordinal);
    return this.start(this.firstRequestOf(later), Math.min(this.lastEnd, this.firstRequestOf(later + 1)));
  }

  private startCarried(ordinal: number): boolean {
    return this.start(this.carried[2 * ordinal], this.carried[2 * ordinal + 1]);
  }

  private start(first: number, end: number): boolean {
    if (this.measured.hasLoadStopped() || first >= this.lastEnd) return false;
    this.connect(first, end);
    return true;
  }
}
