import { type ServiceTimes, serviceTimesOf } from '../hardware/service-times.ts';
import { taskOf } from '../hardware/timeline.ts';
import { backendName } from '../../topologies/hosts.ts';
import { attemptTimeoutMsOf, backendsOf } from '../../topologies/topology.ts';
import { followsAtOnce } from '../../traces/connections.ts';
import type { VirtualName } from '../caches/name-server.ts';
import { ProxyList } from '../caches/proxy-list.ts';
import type { Connection } from './connection.ts';
import type { Sample } from '../counters/counters.ts';
import { Addressees } from './addressees.ts';
import { Hedges } from './hedges.ts';
import { MeasuredPart } from './measured-part.ts';
import type { Ending, RecordWriter } from './record-writer.ts';
import type { ReplaySetup } from './replay-setup.ts';
import { RequestTimer } from './request-timer.ts';
import { Retries } from './retries.ts';
import { Schedule } from './schedule.ts';
import { SilenceWatch } from './silence-watch.ts';

/** The `next` of a connection that has been given up, so that it does nothing that it was waiting to. */
const GIVEN_UP = Infinity;

/** One client host's part in a replay: it sees each request to its end, and counts it. schedule.ts says when it asks. Each engine adds how it asks. */
export abstract class Replayer {
  readonly counts = { started: 0, ended: 0, answered: 0, errors: 0, corrupt: 0, bodyBytes: 0 };
  private readonly attempts = {
    retries: 0,
    hedges: 0,
    givenUp: 0,
    taken: 0,
    takenBytes: 0,
    takenServiceMs: 0,
  };
  readonly addressees: Addressees;
  /** Present if it asks caches. */
  readonly proxies: ProxyList | undefined;
  readonly schedule: Schedule;
  readonly timer: RequestTimer;
  private readonly measured: MeasuredPart;
  private readonly servedBy: Float64Array;
  private readonly errorCauses: Record<string, number> = {};
  /** Present if hosts can fail. */
  private readonly watch: SilenceWatch | undefined;
  private readonly retries: Retries | undefined;
  private readonly hedges: Hedges | undefined;
  private readonly serviceTimes: ServiceTimes | undefined;
  /** Present until its last row is written. */
  private records: RecordWriter | undefined;

  constructor(readonly setup: ReplaySetup) {
    const { topology, workload } = setup;
    this.servedBy = new Float64Array(backendsOf(topology).length);
    this.addressees = new Addressees(topology);
    this.proxies =
      topology.origin && new ProxyList(setup, this.addressees, (name, then) => this.lookUp(name, then));
    this.timer = new RequestTimer(setup.timeline);
    this.records = setup.records;
    this.measured = new MeasuredPart(setup);
    this.watch =
      topology.heartbeat &&
      new SilenceWatch(setup.timeline, topology.heartbeat.patienceMs, this.addressees, (one) =>
        this.onSilent(one),
      );
    const { retries, hedgeMs } = topology.clients;
    this.retries = retries && new Retries(retries, topology.seed);
    this.hedges =
      hedgeMs === undefined
        ? undefined
        : new Hedges(setup.timeline, hedgeMs, this.timer, {
            openTwin: (one) => this.openTwin(one),
            giveUp: (one) => this.giveUp(one),
          });
    this.serviceTimes = serviceTimesOf(topology, workload);
    this.schedule = new Schedule(setup, this.measured, (first, end) => this.start(first, end));
  }

  /** One that is not yet open. It must call one of the three methods below for each request. */
  protected abstract newConnection(): Connection;

  /** Asks DNS, under `ring-dns`. It may never call back. */
  protected abstract lookUp(name: VirtualName, then: (nodes: number[]) => void): void;

  /** `isHit` is for the records, and is absent if it is not known. */
  onAnswer(connection: Connection, bodyBytes: number, node: number, isHit?: boolean): void {
    if (connection.twin) this.hedges!.keepOnly(connection);
    if (this.records) this.record(connection, { outcome: 'ok', node, isHit, bodyBytes });
    this.attempts.taken++;
    this.attempts.takenBytes += bodyBytes;
    if (this.serviceTimes) this.attempts.takenServiceMs += this.serviceTimes.msOf(connection.next);
    if (this.end(connection, true)) {
      this.counts.answered++;
      this.counts.bodyBytes += bodyBytes;
      this.servedBy[node]++;
    }
    this.watch?.onHeard(connection.acceptingNode);
    connection.retries = 0;
    connection.isHedged = false;
    connection.hedge = undefined;
    if (++connection.next < connection.batchEnd) return this.hedges?.onWaiting(connection);
    this.timer.forget(connection);
    if (connection.next < connection.end) return this.sendNextBatch(connection);
    this.watch?.connections.delete(connection);
    connection.close();
    this.schedule.onConnectionEnded();
  }

  /** Only the oldest request fails. The others go on a new connection, as RFC 9112 has it (section 9.3.2). */
  onError(connection: Connection, cause: string): void {
    if (connection.next === connection.batchEnd) return this.replace(connection, connection.next);
    if (connection.twin) return this.hedges!.keepOnly(connection.twin);
    const pauseMs = this.retries?.pauseMs(connection.next, connection.retries, this.setup.timeline.nowMs);
    if (pauseMs !== undefined) return this.retry(connection, pauseMs);
    if (this.records) this.record(connection, { outcome: cause });
    if (this.end(connection, false)) {
      this.counts.errors++;
      this.errorCauses[cause] = (this.errorCauses[cause] ?? 0) + 1;
    }
    this.replace(connection, connection.next + 1);
  }

  /** Wrong bytes are never hidden by another attempt. */
  onCorrupt(connection: Connection): void {
    if (connection.twin) this.hedges!.keepOnly(connection);
    if (this.records) this.record(connection, { outcome: 'corrupt' });
    if (this.end(connection, false)) this.counts.corrupt++;
    this.replace(connection, connection.next + 1);
  }

  /** A brief one has no latencies. */
  sample(isBrief = false): Sample {
    return {
      counters: {
        ...this.counts,
        ...this.attempts,
        awaited: this.timer.waitingCount,
        ...(this.proxies && { unansweredQueries: this.proxies.unansweredQueries }),
      },
      latencies: isBrief ? undefined : this.timer.sample(this.measured.isOver()),
      backlog: this.measured.backlog,
      servedBy: Object.fromEntries([...this.servedBy].map((count, node) => [backendName(node), count])),
      errorCauses: { ...this.errorCauses },
    };
  }

  /** Writes the last rows, which are of the requests that a sample would now call unfinished. */
  endRecords(): void {
    const { records } = this;
    const { host, timeline } = this.setup;
    if (records === undefined) return;
    // A run that is given up in its warm-up has no time 0 of its own.
    const fromMs = this.measured.fromMs();
    records.setZero(fromMs < Infinity ? fromMs : timeline.nowMs);
    if (this.measured.isOver())
      this.timer.eachWaiting((request, dueMs) =>
        records.add(request, host.index, dueMs, timeline.nowMs, { outcome: 'unfinished' }),
      );
    records.flush();
    this.records = undefined;
  }

  private start(first: number, end: number): void {
    const connection = this.newConnection();
    connection.next = first;
    connection.end = end;
    this.beginBatch(connection);
    this.open(connection);
  }

  private open(connection: Connection): void {
    if (this.proxies) this.connectToProxy(connection);
    else this.connect(connection, this.addresseeOf(connection));
  }

  /** Apart from `open`, because V8 allocates on each call of a function that has a closure anywhere in it. */
  private connectToProxy(connection: Connection): void {
    this.proxies!.choose(connection.next, (node) => this.connect(connection, node));
  }

  private addresseeOf({ next, retries, isHedged }: Connection): number {
    return this.addressees.choose(next, this.setup.timeline.nowMs, isHedged ? retries + 1 : retries);
  }

  private connect(connection: Connection, acceptingNode: number): void {
    // Its twin may have been answered while DNS was asked.
    if (connection.next === GIVEN_UP) return;
    connection.acceptingNode = acceptingNode;
    this.watch?.connections.add(connection);
    this.hedges?.onWaiting(connection);
    connection.open();
  }

  private sendNextBatch(connection: Connection): void {
    this.whenDue(connection, () => {
      this.hedges?.onWaiting(connection);
      connection.sendBatch();
    });
  }

  private beginBatch(connection: Connection): void {
    let end = connection.next + 1;
    while (end < connection.end && followsAtOnce(this.setup.workload, end)) end++;
    const { nowMs } = this.setup.timeline;
    if (!this.measured.isPast()) this.counts.started += end - connection.next;
    this.retries?.onRequests(end - connection.next, nowMs);
    connection.batchEnd = end;
    connection.startMs = nowMs;
    connection.firstTimed = Math.min(end, this.measured.firstTimed());
    this.timer.follow(connection);
  }

  /** A client sends its next batch once it has the last one's answers, and no sooner than the log says. */
  private whenDue(connection: Connection, send: () => void): void {
    const { timeline, topology } = this.setup;
    const { next } = connection;
    const run = (): void => {
      if (this.measured.hasLoadStopped() || connection.next !== next) return;
      this.beginBatch(connection);
      send();
    };
    const dueMs = topology.workload!.recordedSpeed === undefined ? 0 : this.schedule.recordedMs(next);
    if (dueMs > timeline.nowMs) timeline.at(dueMs, { run });
    else run();
  }

  /** Gives a connection up, and has a new one ask for its requests from `next` on. */
  private replace(failed: Connection, next: number): void {
    const connection = next < failed.end ? this.copyOf(failed, next) : undefined;
    this.giveUp(failed);
    if (connection === undefined) return this.schedule.onConnectionEnded();
    this.timer.follow(connection);
    if (next < connection.batchEnd) this.open(connection);
    else this.whenDue(connection, () => this.open(connection));
  }

  /** The request is still timed from when it was first due. */
  private retry(failed: Connection, pauseMs: number): void {
    const { timeline } = this.setup;
    const connection = this.copyOf(failed, failed.next);
    this.giveUp(failed);
    connection.retries++;
    this.timer.follow(connection);
    const send = taskOf(() => {
      if (this.measured.hasLoadStopped()) return;
      this.attempts.retries++;
      this.open(connection);
    });
    timeline.at(timeline.nowMs + pauseMs, send);
  }

  private openTwin(connection: Connection): void {
    if (this.measured.hasLoadStopped()) return;
    const twin = (connection.twin = this.copyOf(connection, connection.next));
    twin.twin = connection;
    this.attempts.hedges++;
    this.open(twin);
  }

  /** A new connection for another's requests from `next` on. */
  private copyOf(other: Connection, next: number): Connection {
    const { batchEnd, end, startMs, firstTimed, retries, isHedged } = other;
    const past = next === other.next && { retries, isHedged };
    return Object.assign(this.newConnection(), { next, batchEnd, end, startMs, firstTimed }, past);
  }

  private giveUp(connection: Connection): void {
    this.attempts.givenUp += connection.batchEnd - connection.next;
    this.timer.forget(connection);
    this.watch?.connections.delete(connection);
    connection.abandon();
    connection.hedge = undefined;
    connection.next = GIVEN_UP;
  }

  private onSilent(connection: Connection): void {
    const { timeline, topology } = this.setup;
    if (connection.next === GIVEN_UP) return;
    if (connection.twin) this.hedges!.keepOnly(connection.twin);
    else if (connection.isEstablished()) this.onError(connection, 'the server fell silent');
    else if (timeline.nowMs - connection.startMs >= attemptTimeoutMsOf(topology))
      this.onError(connection, 'timed out');
    // Nothing was sent on it, so nothing has failed yet.
    else this.replace(connection, connection.next);
  }

  /** Ends a connection's oldest request, and says whether that was in the measured part. */
  private end(connection: Connection, isAnswered: boolean): boolean {
    this.timer.end(connection, isAnswered);
    if (this.measured.isPast()) return false;
    this.counts.ended++;
    return this.measured.onEnded();
  }

  /** A connection's oldest request has ended. */
  private record({ next, firstTimed, startMs }: Connection, ending: Ending): void {
    if (next < firstTimed) return;
    this.records!.setZero(this.measured.fromMs());
    this.records!.add(next, this.setup.host.index, startMs, this.setup.timeline.nowMs, ending);
  }
}
