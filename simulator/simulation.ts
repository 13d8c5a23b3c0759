import { InputError } from '../common/errors.ts';
import type { Job } from '../cluster/job/job.ts';
import { type Journal, JournalWriter } from '../cluster/job/journal.ts';
import { Observation } from '../cluster/counters/observation.ts';
import type { Snapshot } from '../cluster/counters/snapshot.ts';
import { type ReplayPlan, shareDone } from '../cluster/job/plan.ts';
import { RecordWriter, type Rows } from '../cluster/clients/record-writer.ts';
import type { Scoreboard } from '../cluster/clients/replay-setup.ts';
import type { ReadProgress } from '../cluster/hardware/backend-machine.ts';
import type { Task } from '../cluster/hardware/timeline.ts';
import { measurementOf } from '../reports/metrics/measurement.ts';
import type { Measurement } from '../reports/results.ts';
import { type Host, hostsOf } from '../topologies/hosts.ts';
import { connectionOf } from '../traces/connections.ts';
import { arrivalMsAt, targetAt } from '../traces/workload.ts';
import { SimulatedClient } from './client.ts';
import { SimulatedCluster } from './cluster.ts';
import { scheduleFaults } from './faults.ts';
import { checkOverload, MOST_BYTES } from './overload.ts';

/** How many events run between two looks at the progress. */
const EVENTS_A_STEP = 20_000;
/** The most connections that start between two checks for overload. */
const CONNECTIONS_A_CHECK = 20_000;
/** If so many requests end at one moment, time has probably stopped for good. */
const MOST_REQUESTS_AT_ONCE = 5_000_000;

/** Hears that `share` of a simulation is done. */
export type ProgressListener = (share: number) => void;

/** Simulates a job in this thread. The same job always gives the same result, and `onRows` the same records. */
export function simulate(
  job: Job,
  onProgress?: ProgressListener,
  onRows?: (rows: Rows) => void,
): Measurement {
  const records = onRows && new RecordWriter({ workload: job.workload, seed: job.topology.seed, onRows });
  return new Simulation(job, new SimulatedCluster(job), records).measure(onProgress);
}

/** What a warm-up leaves to the plan of the run that goes on from it. */
type Leftovers = Pick<ReplayPlan, 'carried' | 'arrivals'>;

/** Simulates a job's requests, and returns what happened to the policy and the caches. */
export function writeJournal(job: Job, onProgress?: ProgressListener): Journal & Leftovers {
  const journal = new JournalWriter();
  const cluster = new SimulatedCluster(job, journal);
  const simulation = new Simulation(job, cluster);
  const leftovers = simulation.runWhileLoaded(onProgress);
  return { ...journal.finish(), reads: Float64Array.from(simulation.reads().flat()), ...leftovers };
}

class LocalScoreboard implements Scoreboard {
  taken = 0;
  ended = 0;
  warmedUpAtMs = Infinity;
  /** Runs when the connection of this number is taken. */
  alarm: (Task & { connection: number }) | undefined = undefined;

  takeConnection(): number {
    if (this.taken === this.alarm?.connection) this.alarm.run();
    return this.taken++;
  }

  endRequest(): number {
    return ++this.ended;
  }
}

export class Simulation {
  private readonly board = new LocalScoreboard();
  private readonly hosts: Host[];
  private readonly clients: SimulatedClient[];
  /** The counters when the warm-up ended. */
  private first: Snapshot | undefined;
  private isOver = false;
  /** How many connections had been taken at the last check for overload. */
  private takenAtCheck = 0;

  constructor(
    private readonly job: Job,
    private readonly cluster: SimulatedCluster,
    records?: RecordWriter,
    private readonly mostBytes = MOST_BYTES,
  ) {
    const { topology, workload, plan } = job;
    const { timeline } = cluster;
    const onMilestone = (milestone: string): void =>
      milestone === 'warmedUp' ? this.startMeasuring() : this.stop();
    if (plan.warmupRequests === 0) timeline.at(plan.warmupMs, { run: () => this.startMeasuring() });
    this.hosts = hostsOf(topology).filter(({ role }) => role !== 'monitor');
    this.clients = this.hosts
      .filter(({ role }) => role === 'client')
      .map(
        (host) =>
          new SimulatedClient(
            { timeline, topology, host, workload, plan, startMs: 0, board: this.board, records, onMilestone },
            cluster,
          ),
      );
  }

  measure(onProgress?: ProgressListener): Measurement {
    this.runToEnd(onProgress);
    const last = this.snapshot();
    this.cluster.history.end(last);
    this.drain(onProgress);
    const drained = this.clients.map((client) => client.sample());
    for (const client of this.clients) client.endRecords();
    const observation = new Observation([this.first!, last], 1).withDrained(drained);
    if (observation.spanMs === 0) throw takesNoTime();
    return {
      engine: 'simulate',
      ...measurementOf(
        { observation, measuredMs: observation.spanMs, history: this.cluster.history },
        this.job,
      ),
      shaper: 'none',
      fidelity: { ok: true, reasons: [] },
    };
  }

  /** Stops as a client first finds no request left to make, so that the queues are as long as the load makes them. */
  runWhileLoaded(onProgress?: ProgressListener): Leftovers {
    const { workload, plan, topology } = this.job;
    const { timeline } = this.cluster;
    const { recordedSpeed } = topology.workload!;
    const stop = { run: () => this.stop() };
    if (recordedSpeed) {
      timeline.at(
        (arrivalMsAt(workload, plan.totalRequests) - arrivalMsAt(workload, 0)) / recordedSpeed,
        stop,
      );
    } else this.board.alarm = { connection: connectionOf(workload, plan.totalRequests - 1) + 1, ...stop };
    this.runToEnd(onProgress);
    const underWay = this.clients
      .flatMap((client) => client.timeouts.all())
      // A hedged request is made again only once.
      .filter((one, _, all) => !one.twin || all.indexOf(one) < all.indexOf(one.twin as typeof one))
      .sort((a, b) => a.sentMs - b.sentMs);
    // The next run starts with the next arrival.
    const nextMs = Math.min(...this.clients.map(({ schedule }) => schedule.arrivals?.nextMs ?? Infinity));
    return {
      carried: underWay.flatMap(({ next, end }) => [next, end]),
      arrivals: this.clients.flatMap(({ schedule }) => schedule.arrivals?.stateAt(nextMs) ?? []),
    };
  }

  /** How far the requests under way have read their files. One whose reply is still on a link has read it all. */
  reads(): ReadProgress[] {
    const { workload } = this.job;
    const machines = this.cluster.backends.map(({ machine }) => machine!);
    const served = this.clients
      .flatMap((client) => client.timeouts.all())
      .flatMap(({ next, servedEnd }) =>
        Array.from({ length: servedEnd - next }, (_, offset) => targetAt(workload, next + offset)),
      );
    return [
      ...served.map((target) => machines[0].finishedRead(target, workload.sizes[target])),
      ...machines.flatMap((machine) => machine.readsUnderWay()),
    ];
  }

  runToEnd(onProgress?: ProgressListener): void {
    const { board, job } = this;
    const { timeline } = this.cluster;
    let lastMove = { atMs: 0, ended: 0 };
    while (!this.isOver) {
      this.step();
      if (timeline.nowMs > lastMove.atMs) lastMove = { atMs: timeline.nowMs, ended: board.ended };
      else if (board.ended - lastMove.ended > MOST_REQUESTS_AT_ONCE) throw takesNoTime();
      onProgress?.(shareDone(job.plan, board.ended, timeline.nowMs, this.first?.atMs ?? Infinity));
    }
  }

  /** Goes on until the timed requests have ended, or the plan allows no more. */
  private drain(onProgress?: ProgressListener): void {
    const { timeline } = this.cluster;
    this.isOver = false;
    timeline.at(timeline.nowMs + this.job.plan.drainMs, { run: () => this.stop() });
    while (!this.isOver && this.clients.some(({ timer }) => timer.waitingCount > 0)) {
      this.step();
      onProgress?.(1);
    }
  }

  private step(): void {
    const { timeline } = this.cluster;
    for (let events = 0; events < EVENTS_A_STEP && !this.isOver; events++) {
      timeline.runNext();
      // One event can start many connections, as when all those of a closed loop time out together.
      if (this.board.taken - this.takenAtCheck > CONNECTIONS_A_CHECK) this.checkRoom();
    }
    this.checkRoom();
  }

  private checkRoom(): void {
    this.takenAtCheck = this.board.taken;
    if (!this.isOver) checkOverload(this.cluster, this.clients, this.mostBytes);
  }

  private startMeasuring(): void {
    const { timeline, topology, history } = this.cluster;
    const { durationMs, isWarmup } = this.job.plan;
    this.first = this.snapshot();
    if (!isWarmup) this.cluster.startMeasuring();
    if (!isWarmup) scheduleFaults(this.cluster, this.clients, durationMs);
    const noting: Task = {
      run: () => {
        history.add(this.snapshot(true));
        if (history.nextDueMs() < Infinity) timeline.at(history.nextDueMs(), noting);
      },
    };
    if (!isWarmup && topology.timelineStepMs !== undefined) noting.run();
    if (durationMs < Infinity) timeline.at(timeline.nowMs + durationMs, { run: () => this.stop() });
  }

  private stop(): void {
    this.isOver = true;
  }

  private snapshot(isBrief = false): Snapshot {
    const { cluster, clients } = this;
    const samples = this.hosts.map((host) => [
      host.name,
      host.role === 'client' ? clients[host.index].sample(isBrief) : cluster.hosts.get(host.name)!.sample(),
    ]);
    return { atMs: cluster.timeline.nowMs, hostIdleMs: 0, samples: Object.fromEntries(samples) };
  }
}

function takesNoTime(): InputError {
  return new InputError(
    'Requests take no simulated time, so throughput has no limit. Give a link a rate, set workload.service, or give the hardware a cost that cache hits pay too, such as connect: 1ms, and a cpuSpeed that is not unlimited.',
  );
}
