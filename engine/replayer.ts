import { Histogram } from '../common/histogram.ts';
import { exponential, randomAt, seededRandom, streamOf } from '../common/random.ts';
import type { Task, Timeline } from '../hardware/timeline.ts';
import { FRONTEND } from '../policies/policy.ts';
import { backendName, type Host } from '../topologies/hosts.ts';
import { backendsOf, isOpenLoop, type Topology } from '../topologies/topology.ts';
import { type RecordedWorkload, targetAt, type Workload } from '../traces/workload.ts';
import type { Sample } from './counters.ts';
import type { ReplayPlan } from './plan.ts';

/** What the client hosts share, so that together they replay the workload once and in its order. */
export interface Scoreboard {
  /** How many requests were taken before this one. */
  takeRequest(): number;
  /** Counts a request as ended, and returns how many have ended with it. */
  endRequest(): number;
  /** When the last request of the warm-up ended. Infinity until it has. */
  warmedUpAtMs: number;
}

export interface ReplaySetup {
  timeline: Timeline;
  topology: Topology;
  host: Host;
  workload: Workload;
  plan: ReplayPlan;
  startMs: number;
  board: Scoreboard;
  /** Hears that the last request of the warm-up, or of all, has ended now. */
  onMilestone(milestone: 'warmedUp' | 'finished'): void;
}

/** One client host's part in a replay: when it asks, for what, and what it counts. Each engine adds how it asks. */
export abstract class Replayer {
  readonly counts = { started: 0, ended: 0, answered: 0, errors: 0, corrupt: 0, bodyBytes: 0 };
  private readonly latencies = new Histogram();
  private readonly servedBy: Float64Array;
  private readonly errorCauses: Record<string, number> = {};
  protected readonly isOpenLoop: boolean;
  /** Spreads requests over the back-ends, if those accept. */
  private readonly spreading: number | undefined;

  constructor(protected readonly setup: ReplaySetup) {
    const { topology } = setup;
    const { requestsPerSecond, recordedSpeed } = topology.workload!;
    this.servedBy = new Float64Array(backendsOf(topology).length);
    this.spreading =
      topology.architecture === 'frontend' ? undefined : streamOf(topology.seed, 'initial nodes');
    this.isOpenLoop = isOpenLoop(topology.workload!);
    if (recordedSpeed !== undefined) this.runRecorded(recordedSpeed);
    else if (requestsPerSecond !== undefined) this.runOpenLoop(requestsPerSecond);
    else this.runClosedLoop();
  }

  /** Starts a request to a back-end or to FRONTEND. One of the three methods below must be called when it ends. */
  protected abstract send(target: number, sizeBytes: number, origin: number): void;

  onAnswer(startMs: number, bodyBytes: number, node: number): void {
    if (this.end()) {
      this.counts.answered++;
      this.counts.bodyBytes += bodyBytes;
      this.servedBy[node]++;
      this.latencies.record(this.setup.timeline.nowMs - startMs);
    }
    if (!this.isOpenLoop) this.startRequest();
  }

  onError(cause: string): void {
    if (this.end()) {
      this.counts.errors++;
      this.errorCauses[cause] = (this.errorCauses[cause] ?? 0) + 1;
    }
    if (!this.isOpenLoop) this.startRequest();
  }

  onCorrupt(): void {
    if (this.end()) this.counts.corrupt++;
    if (!this.isOpenLoop) this.startRequest();
  }

  sample(): Sample {
    return {
      counters: { ...this.counts },
      latencies: this.latencies.toData(),
      servedBy: Object.fromEntries([...this.servedBy].map((count, node) => [backendName(node), count])),
      errorCauses: { ...this.errorCauses },
    };
  }

  /** Each connection asks again as soon as it has its answer. */
  private runClosedLoop(): void {
    const { timeline, topology, host, startMs } = this.setup;
    const { count, connections } = topology.clients;
    for (let connection = host.index; connection < connections; connection += count) {
      timeline.at(startMs, { run: () => this.startRequest() });
    }
  }

  /** Requests arrive at random, answered or not. A latency counts from when the request was due. */
  private runOpenLoop(requestsPerSecond: number): void {
    const { timeline, topology, host, startMs } = this.setup;
    const random = seededRandom(topology.seed, `arrivals at ${host.name}`);
    const gapMs = (): number => exponential(random, (1000 * topology.clients.count) / requestsPerSecond);
    const arrival: Task = {
      run: () => {
        if (this.startRequest()) timeline.at(timeline.nowMs + gapMs(), arrival);
      },
    };
    timeline.at(startMs + gapMs(), arrival);
  }

  /** Requests arrive at the log's own times. The client hosts take them in turn. */
  private runRecorded(speed: number): void {
    const { timeline, topology, host, startMs, plan, workload } = this.setup;
    const arrivalsMs = (workload as RecordedWorkload).arrivalsMs!.subarray(plan.firstRequest);
    let index = host.index - topology.clients.count;
    const awaitNext = (): void => {
      index += topology.clients.count;
      if (index < plan.totalRequests)
        timeline.at(startMs + (arrivalsMs[index] - arrivalsMs[0]) / speed, arrival);
    };
    const arrival: Task = {
      run: () => {
        if (this.startRequest(index)) awaitNext();
      },
    };
    awaitNext();
  }

  /** False if the run is over. */
  private startRequest(index = this.setup.board.takeRequest()): boolean {
    const { plan, workload } = this.setup;
    if (this.isOver() || index >= plan.totalRequests) return false;
    this.counts.started++;
    const target = targetAt(workload, plan.firstRequest + index);
    const origin =
      this.spreading === undefined
        ? FRONTEND
        : Math.floor(this.servedBy.length * randomAt(this.spreading, plan.firstRequest + index));
    this.send(target, workload.sizes[target], origin);
    return true;
  }

  /** Ends a request, and says whether it is one of those that are measured. */
  private end(): boolean {
    const { plan, board, timeline, startMs } = this.setup;
    if (this.isOver()) return false;
    this.counts.ended++;
    const ordinal = board.endRequest();
    if (ordinal === plan.warmupRequests) {
      board.warmedUpAtMs = timeline.nowMs;
      this.setup.onMilestone('warmedUp');
    }
    if (ordinal === plan.totalRequests) this.setup.onMilestone('finished');
    return ordinal > plan.warmupRequests && timeline.nowMs >= startMs + plan.warmupMs;
  }

  private isOver(): boolean {
    const { plan, board, timeline, startMs } = this.setup;
    return (
      timeline.nowMs >
      (plan.warmupRequests > 0 ? board.warmedUpAtMs : startMs + plan.warmupMs) + plan.durationMs
    );
  }
}
