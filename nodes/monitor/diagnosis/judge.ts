import { secondsOf } from '../../../common/numbers.ts';
import { quantile } from '../../../common/statistics.ts';
import type { Cause, HostFacts, StateChange } from '../../../cluster/counters/monitoring.ts';
import type { Finding } from './finding.ts';
import { type Signs, Window, WINDOW_MS } from './signs.ts';
import { findingIn, isPrompt, typicalMsOf } from './symptoms.ts';

/** The usual response time is a low one among those of the last healthy windows. */
const WINDOWS_KEPT = 300;
const USUAL_SHARE = 0.25;
/** The first windows lack the slow responses, which are still to come. */
const WINDOWS_TO_LEARN = 6;
/** How many windows in a row change the state. */
const WINDOWS_TO_CHANGE = 2;
/** How many replace a known cause with "unknown". */
const WINDOWS_TO_FORGET = 5;

/** The remedies of section 3.5 of the ENMA paper, for today's systems. */
const CAUSES: Record<Cause, [state: StateChange['state'], remedy: string]> = {
  sockets: [
    'saturated',
    'Allow more sockets: raise the limits on open files and tracked connections, and the listen backlog. Keep-alive makes fewer.',
  ],
  processes: [
    'saturated',
    'Allow more server processes, and keep more ready: in Apache, MaxRequestWorkers and MinSpareServers.',
  ],
  capacity: [
    'saturated',
    'Find the part that is full, and make it faster or add servers. More processes will not help.',
  ],
  unknown: [
    'saturated',
    'Look at the host with vmstat 1. If its CPU, memory and disks have room, allow more server processes.',
  ],
  restart: [
    'stopped',
    'If nobody is restarting it, start it, and read its error log. A graceful restart refuses no client.',
  ],
  crash: ['stopped', 'Check the host and its link, and start it again.'],
};

/** Keeps one server's state. A single odd second does not change it, unless the server has stopped. */
export class Judge {
  /** Undefined until the first verdict. */
  private cause: Cause | null | undefined = undefined;
  /** The latest findings that disagree with it, with their windows' starts. */
  private disagreeing: (Finding & { sinceMs: number })[] = [];
  private readonly healthyMs: number[] = [];
  private usualMs: number | undefined = undefined;
  private lastWaiting = 0;
  private changedMs = 0;

  constructor(private readonly signs: Signs) {}

  /** Ends a window. The last of a capture may be short, and then shows only a stop or a first state. */
  judge(nowMs: number, facts: HostFacts | undefined, isWhole = true): StateChange | undefined {
    const { signs, usualMs } = this;
    const { waiting, answered, arrivals } = signs.window;
    const isGrowing = waiting - this.lastWaiting > Math.sqrt(arrivals + answered);
    const isNew = this.healthyMs.length < WINDOWS_TO_LEARN;
    const finding = findingIn({ signs, nowMs, usualMs, isNew, facts });
    if (finding?.cause === null && answered > 0) this.learn(typicalMsOf(signs), isGrowing);
    this.lastWaiting = waiting;
    signs.window = new Window();

    if (finding === undefined) return undefined;
    if (!isWhole && !isStop(finding.cause) && (this.cause !== undefined || finding.cause !== null))
      return undefined;
    if (finding.cause === this.cause) return void (this.disagreeing = []);
    const sinceMs = finding.sinceMs ?? Math.ceil(nowMs / WINDOW_MS - 1) * WINDOW_MS;
    this.disagreeing = [...this.disagreeing.slice(1 - WINDOWS_TO_FORGET), { ...finding, sinceMs }];
    const agreeing = this.agreeing(finding.cause);
    if (agreeing.length < this.windowsNeededFor(finding.cause)) return undefined;
    const named = agreeing.findLast(({ cause }) => cause !== 'unknown') ?? finding;
    return this.change(named, agreeing[0].sinceMs, nowMs);
  }

  private learn(typicalMs: number, isGrowing: boolean): void {
    // The first counts in any case: if a queue grows from the start, it is the best that will be seen.
    if (isGrowing && !isPrompt(typicalMs) && this.usualMs !== undefined) return;
    if (this.healthyMs.push(typicalMs) > WINDOWS_KEPT) this.healthyMs.shift();
    this.usualMs = quantile(this.healthyMs, USUAL_SHARE);
  }

  /** The last findings in a row that say this. As a server becomes saturated, they need not agree on why. */
  private agreeing(cause: Cause | null): typeof this.disagreeing {
    const isEntering = isSaturation(cause) && !isSaturation(this.cause);
    const differs = (other: Finding): boolean =>
      isEntering ? !isSaturation(other.cause) : other.cause !== cause;
    return this.disagreeing.slice(this.disagreeing.findLastIndex(differs) + 1);
  }

  private windowsNeededFor(cause: Cause | null): number {
    if (isStop(cause) || (cause === null && !isSaturation(this.cause))) return 1;
    return cause === 'unknown' && isSaturation(this.cause) ? WINDOWS_TO_FORGET : WINDOWS_TO_CHANGE;
  }

  private change(
    { cause, evidence, doubt, usedCounters }: Finding,
    sinceMs: number,
    nowMs: number,
  ): StateChange {
    const [state, remedy] = cause === null ? (['running', null] as const) : CAUSES[cause];
    this.cause = cause;
    this.disagreeing = [];
    this.changedMs = Math.max(sinceMs, this.changedMs, this.signs.firstMs);
    return {
      seconds: secondsOf(this.changedMs),
      noticedSeconds: secondsOf(nowMs),
      server: this.signs.name,
      state,
      cause,
      evidence,
      doubt: doubt ?? null,
      remedy,
      usedCounters: usedCounters ?? false,
    };
  }
}

function isStop(cause: Cause | null | undefined): boolean {
  return !!cause && CAUSES[cause][0] === 'stopped';
}

function isSaturation(cause: Cause | null | undefined): boolean {
  return !!cause && CAUSES[cause][0] === 'saturated';
}
