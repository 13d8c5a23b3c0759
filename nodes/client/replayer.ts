import { readFileSync } from 'node:fs';
import type { Sample } from '../../engine/counters.ts';
import { Replayer } from '../../engine/replayer.ts';
import { HTTP_PORT, SERVICE_ADDRESS } from '../../topologies/hosts.ts';
import { Lateness } from '../host/counters.ts';
import { type Context, ownHost } from '../host/program.ts';
import { mapWorkload } from '../host/workload.ts';
import { Deadlines } from '../io/deadlines.ts';
import type { Loop } from '../io/loop.ts';
import { type Endpoint, endpoint } from '../native/sockets.ts';
import { SystemError } from '../native/sys.ts';
import { SERVED_BY_HEADER, WRITTEN_BYTES_FILE } from '../protocol/layout.ts';
import type { Replay } from '../protocol/messages.ts';
import { Fetch } from './fetch.ts';
import { type Outcome, ReplyCheck } from './reply-check.ts';
import { SharedScoreboard } from './scoreboard.ts';

/** A closed loop that cannot get a socket would otherwise spin through the whole workload. */
const PAUSE_AFTER_UNSENT_MS = 10;
const SERVICE = endpoint(SERVICE_ADDRESS, HTTP_PORT);

/** Replays the workload on real connections. */
export class TcpReplayer extends Replayer {
  private readonly loop: Loop;
  private readonly deadlines: Deadlines<Fetch>;
  private readonly lateness: Lateness;
  private readonly nodeByName: Map<string, number>;
  private readonly backends: Endpoint[];
  private readonly writtenBytes = readFileSync(WRITTEN_BYTES_FILE).readDoubleLE();
  private unsent = 0;

  constructor(context: Context, plan: Replay) {
    const { loop, topology, hosts } = context;
    super({
      timeline: loop,
      topology,
      host: ownHost(context),
      workload: mapWorkload(),
      plan,
      startMs: plan.startMs,
      board: new SharedScoreboard(),
      onMilestone: (milestone) =>
        context.report(
          milestone === 'warmedUp'
            ? { kind: 'warmedUpAtMs', warmedUpAtMs: loop.nowMs }
            : { kind: 'finishedAtMs', finishedAtMs: loop.nowMs },
        ),
    });
    this.loop = loop;
    this.deadlines = new Deadlines(loop, topology.workload!.timeoutMs, (fetch) => fetch.onError('timed out'));
    this.lateness = new Lateness(loop);
    const backends = hosts.filter(({ role }) => role === 'backend');
    this.nodeByName = new Map(backends.map(({ name, index }) => [name, index]));
    this.backends = backends.map(({ external }) => endpoint(external.address, HTTP_PORT));
  }

  override sample(): Sample {
    const sample = super.sample();
    return { ...sample, counters: { ...sample.counters, ...this.lateness.counters, unsent: this.unsent } };
  }

  protected send(target: number, sizeBytes: number, origin: number): void {
    const { loop, deadlines } = this;
    const startMs = loop.nowMs;
    if (this.isOpenLoop) this.lateness.note();
    try {
      const onOutcome = (outcome: Outcome): void => this.onOutcome(outcome, startMs);
      const fetch: Fetch = new Fetch(
        loop,
        this.backends[origin] ?? SERVICE,
        new ReplyCheck(target, sizeBytes, this.writtenBytes),
        onOutcome,
        () => deadlines.cancel(fetch),
      );
      deadlines.start(fetch);
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      this.unsent++;
      loop.at(startMs + PAUSE_AFTER_UNSENT_MS, { run: () => this.onError(error.message) });
    }
  }

  private onOutcome(outcome: Outcome, startMs: number): void {
    if (outcome.kind === 'error') return this.onError(outcome.cause);
    if (outcome.kind === 'corrupt') return this.onCorrupt();
    if (!this.nodeByName.has(outcome.servedBy))
      return this.onError(`no ${SERVED_BY_HEADER} header names a back-end`);
    this.onAnswer(startMs, outcome.bodyBytes, this.nodeByName.get(outcome.servedBy)!);
  }
}
