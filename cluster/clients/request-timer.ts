import { Histogram } from '../../common/histogram.ts';
import type { LatenciesData } from '../counters/latencies.ts';
import type { Timeline } from '../hardware/timeline.ts';
import type { Connection } from './connection.ts';

/** Times one client host's requests: those of each batch from its `firstTimed` on. */
export class RequestTimer {
  private readonly answered = new Histogram();
  private readonly failed = new Histogram();
  /** The connections that wait for a timed request. Each knows its place, so that it can leave at no cost. */
  private readonly waiting: Connection[] = [];

  constructor(private readonly timeline: Timeline) {}

  get waitingCount(): number {
    return this.waiting.length;
  }

  /** The connection has a batch under way, or the rest of one. */
  follow(connection: Connection): void {
    if (Math.max(connection.next, connection.firstTimed) < connection.batchEnd)
      connection.timerPlace = this.waiting.push(connection) - 1;
  }

  /** Its batch is over, or goes on with another connection. */
  forget(connection: Connection): void {
    const { waiting } = this;
    if (connection.timerPlace < 0) return;
    const last = waiting.pop()!;
    if (last !== connection) waiting[(last.timerPlace = connection.timerPlace)] = last;
    connection.timerPlace = -1;
  }

  /** The connection's oldest request has ended. */
  end(connection: Connection, isAnswered: boolean): void {
    if (connection.next < connection.firstTimed) return;
    (isAnswered ? this.answered : this.failed).record(this.timeline.nowMs - connection.startMs);
  }

  /** Visits the timed requests that are under way. */
  eachWaiting(visit: (request: number, dueMs: number) => void): void {
    for (const { next, firstTimed, batchEnd, startMs } of this.waiting)
      for (let request = Math.max(next, firstTimed); request < batchEnd; request++) visit(request, startMs);
  }

  /** Requests that are under way count as unfinished only once the measured part is over. */
  sample(isOver: boolean): LatenciesData {
    const unfinished = new Histogram();
    if (isOver) this.eachWaiting((_, dueMs) => unfinished.record(this.timeline.nowMs - dueMs));
    return {
      answered: this.answered.toData(),
      failed: this.failed.toData(),
      unfinished: unfinished.toData(),
    };
  }
}
