import { secondsOf } from '../../common/numbers.ts';
import type { HostFacts, MonitorReport, StateChange } from '../../cluster/counters/monitoring.ts';
import { matches, type ServerPattern } from './addresses.ts';
import { Connection } from './connections/connection.ts';
import { End } from './connections/end.ts';
import { ACK, type Frame, Segment, SYN } from './packets/decode.ts';
import { Judge } from './diagnosis/judge.ts';
import { Series } from './series.ts';
import { WINDOW_MS } from './diagnosis/signs.ts';
import { ConnectionTable } from './connections/table.ts';
import { Tally } from './tally.ts';
import { Unread } from './unread.ts';
import { MOST_STATES, warningsAbout } from './diagnosis/warnings.ts';

const DEFAULT_INTERVAL_MS = 1000;
const DEFAULT_TIMEOUT_MS = 30_000;
/** The series' length, with the default interval. */
const MOST_STEPS = 4000;
/** Its length with an interval that the user chose. */
const MOST_STEPS_ASKED_FOR = 200_000;
/** Several cores stamp packets, so their times may be a little out of order. */
const MOST_DISORDER_MS = 100;
/** After so many windows with no packet, nothing is left to find out. */
const MOST_EMPTY_WINDOWS = 8;

export interface MonitorSettings {
  intervalMs?: number;
  /** A client that has waited so long has timed out. */
  timeoutMs?: number;
  /** Only connections to these count. */
  servers?: ServerPattern[];
  /** Time 0, on the frames' clock. By default it is the first frame's. */
  startMs?: number;
  /** What a server's hosts say, if they can be asked. */
  factsAbout?(server: string): HostFacts | undefined;
  onChange?(change: StateChange): void;
}

/** ENMA: it takes frames in the order of their times, and judges the web servers in them. */
export class Monitor {
  private readonly segment = new Segment();
  private readonly table = new ConnectionTable();
  private readonly tally: Tally;
  private readonly judges: Judge[] = [];
  private readonly states: StateChange[] = [];
  private readonly unread = new Unread();
  private startMs: number | undefined;
  private windowEndMs = WINDOW_MS;

  constructor(private readonly settings: MonitorSettings = {}) {
    const { intervalMs, timeoutMs = DEFAULT_TIMEOUT_MS, servers, startMs } = settings;
    const series = new Series(
      intervalMs ?? DEFAULT_INTERVAL_MS,
      intervalMs ? MOST_STEPS_ASKED_FOR : MOST_STEPS,
    );
    this.tally = new Tally(series, timeoutMs, servers !== undefined);
    this.startMs = startMs;
  }

  add(frame: Frame): void {
    const { tally, segment, table } = this;
    const { oddities } = tally;
    this.startMs ??= frame.timeMs;
    if (frame.timeMs - this.startMs < tally.nowMs - MOST_DISORDER_MS) oddities.backInTime++;
    this.advanceTo(frame.timeMs);
    tally.counts.packets++;

    const outcome = segment.decode(frame);
    const { wasCut, isFirstFragment } = segment.cursor;
    if (frame.capturedBytes < frame.wireBytes || (wasCut && !isFirstFragment)) oddities.truncated++;
    if (outcome !== 'tcp') return this.unread.add(outcome, segment.cursor, oddities);
    if (isFirstFragment) this.unread.addFirstFragment(oddities);
    let connection = table.find(segment);
    if (connection === undefined || connection.isSucceededBy(segment)) connection = this.open(connection);
    if (connection === undefined) return;
    connection.add(segment);
    table.settle(connection);
  }

  /** Says that no frame before this time is still to come. Silence is a sign too. */
  advanceTo(timeMs: number): void {
    const { tally } = this;
    const nowMs = timeMs - this.startMs!;
    if (!(nowMs > tally.nowMs)) return;
    for (let windows = 0; nowMs >= this.windowEndMs; windows++) {
      if (windows === MOST_EMPTY_WINDOWS) this.windowEndMs = this.nextWindowOfNote(nowMs);
      if (windows > MOST_EMPTY_WINDOWS) this.windowEndMs = nowMs - (nowMs % WINDOW_MS);
      // Just before its end, so that what it finds is counted in the step that it ends.
      tally.series.advanceTo(this.windowEndMs - 0.001);
      tally.nowMs = this.windowEndMs;
      this.endWindow(true);
      this.windowEndMs = tally.nowMs + WINDOW_MS;
    }
    tally.series.advanceTo((tally.nowMs = nowMs));
  }

  /** No more frames will come. */
  finish(): void {
    this.endWindow(false);
    for (const connection of this.table.open) connection.end(false, false);
  }

  /** With only the last `mostSteps` of the series. */
  report(mostSteps?: number): MonitorReport {
    const { counts, statuses, oddities, series, nowMs } = this.tally;
    const start = new Date(this.startMs ?? NaN);
    return {
      ...counts,
      statuses,
      startedAt: Number.isNaN(start.getTime()) ? null : start.toISOString(),
      seconds: secondsOf(nowMs),
      intervalSeconds: series.intervalMs / 1000,
      series: this.startMs === undefined ? [] : series.list(nowMs, mostSteps),
      states: this.states.toSorted((a, b) => a.seconds - b.seconds),
      oddities,
      warnings: warningsAbout(this.tally, this.unread, this.settings),
    };
  }

  /** In a long silence: the one by which all who wait have timed out. */
  private nextWindowOfNote(nowMs: number): number {
    const ms = Math.min(nowMs, this.windowEndMs + this.tally.timeoutMs);
    return ms - (ms % WINDOW_MS);
  }

  private endWindow(isWhole: boolean): void {
    const { table, tally, judges, settings } = this;
    for (const connection of table.open) {
      connection.check();
      table.settle(connection);
    }
    tally.servers.forEach((signs, index) => {
      const judge = (judges[index] ??= new Judge(signs));
      const change = judge.judge(tally.nowMs, settings.factsAbout?.(signs.name), isWhole);
      if (change === undefined) return;
      if (this.states.push(change) > MOST_STATES)
        this.unread.droppedStates += this.states.splice(0, 1).length;
      settings.onChange?.(change);
    });
  }

  /** Undefined if it is to none of the chosen servers. */
  private open(earlier: Connection | undefined): Connection | undefined {
    const { segment, tally, table } = this;
    const from = new End(segment.source, segment.sourcePort);
    const to = new End(segment.destination, segment.destinationPort);
    const [client, server] = this.isToServer(from, to) ? [from, to] : [to, from];
    if (!this.isChosen(server)) return undefined;
    if (earlier) {
      earlier.end(earlier.isOpening);
      table.settle(earlier);
    }
    const connection = new Connection(tally, client, server, segment);
    table.add(connection, earlier);
    tally.counts.connections++;
    return connection;
  }

  private isToServer(from: End, to: End): boolean {
    const { flags } = this.segment;
    if (flags & SYN) return (flags & ACK) === 0;
    const [isFrom, isTo] = [from, to].map((end) => this.isChosen(end) && this.tally.isWebServer(end));
    return isFrom === isTo ? to.port < from.port : isTo;
  }

  private isChosen({ address, port }: End): boolean {
    return this.settings.servers?.some((pattern) => matches(pattern, address, port)) ?? true;
  }
}
