import { countOf, formatNumber, formatPercent, sum } from '../../../common/numbers.ts';
import { mean, quantile } from '../../../common/statistics.ts';
import type { HostFacts } from '../../../cluster/counters/monitoring.ts';
import type { Answer, Signs } from './signs.ts';
import type { Finding } from './finding.ts';

/** A CPU, a disk or a link that is this busy sets the pace. */
const FULLY_USED = 0.9;
/** No pattern shows in fewer. */
const FEWEST_ANSWERS = 10;
/** Pauses at a ceiling must fill this share of the time, and be this share of all pauses. */
const LEAST_PAUSED = 0.2;
const LEAST_AT_CEILING = 0.7;
/** A server that works without rest spends less than this share of its time in long gaps. */
const MOST_RESTING = 0.25;
/** For a process to wake and take the next connection. */
const WAKING_MS = 2;

/** Why requests wait. From outside, too few processes and too slow a machine differ only in the rhythm of the responses. */
export function causeOfQueue(signs: Signs, facts: HostFacts | undefined): Finding {
  return (facts && byCounters(facts)) ?? byRhythm(signs, facts !== undefined);
}

function byCounters({
  cpu,
  disk,
  link = 0,
  waiting,
  processes,
  mostProcesses,
}: HostFacts): Finding | undefined {
  const use = `The host's counters: its CPU is ${formatPercent(cpu, 0)} busy${disk > 0 ? ` and its disk ${formatPercent(disk, 0)}` : ''}`;
  if (link >= FULLY_USED)
    return {
      cause: 'capacity',
      evidence: `The host's counters: its link is ${formatPercent(link, 0)} full.`,
      usedCounters: true,
    };
  if (Math.max(cpu, disk) >= FULLY_USED)
    return { cause: 'capacity', evidence: `${use}.`, usedCounters: true };
  if (waiting === 0) return undefined;
  const pool =
    processes === undefined
      ? 'its threads'
      : `its ${formatNumber(processes)} processes, of at most ${formatNumber(mostProcesses!)}`;
  return {
    cause: 'processes',
    evidence: `${use}, and ${countOf(waiting, 'connection')} wait for one of ${pool}.`,
    usedCounters: true,
  };
}

function byRhythm({ window: { answers }, quickestMs }: Signs, hasSpareCapacity: boolean): Finding {
  const ceiling = ceilingIn(answers, quickestMs);
  if (ceiling !== undefined)
    return {
      cause: 'processes',
      evidence: `With ${formatNumber(ceiling)} connections answered and still open it pauses, and goes on as soon as one closes.`,
    };
  if (!hasSpareCapacity && isBackToBack(answers))
    return {
      cause: 'capacity',
      evidence: 'Responses leave back to back at an even pace, with no pause for a free process.',
      doubt:
        'Packets cannot tell which part is full: the CPU, a disk, a link, or a service behind the server.',
    };
  return {
    cause: 'unknown',
    evidence: hasSpareCapacity
      ? "The host's counters show no full CPU or disk, and no wait for a process."
      : '',
    doubt: 'Packets cannot tell whether it lacks processes or capacity.',
    usedCounters: hasSpareCapacity,
  };
}

/** A prefork process stays with its connection until the client closes. If all are taken, the server pauses until one does. */
function ceilingIn(answers: Answer[], quickestMs: number): number | undefined {
  const gaps = answers.map(({ gapMs }) => gapMs);
  const pauseMs = Math.min(1.5 * mean(gaps), 3 * quickestMs + WAKING_MS);
  const pauses = answers.filter(({ gapMs }) => gapMs > pauseMs);
  const msByHeld = new Map<number, number>();
  for (const { gapMs, heldBefore, sinceReleaseMs } of pauses)
    // A gap that one request's work could fill is no sign of a wait.
    if (heldBefore > 1 && gapMs > 2 * quickestMs && sinceReleaseMs <= 3 * quickestMs + WAKING_MS)
      msByHeld.set(heldBefore, (msByHeld.get(heldBefore) ?? 0) + gapMs);
  // Apache adds processes once a second, so a window may have two ceilings.
  const ceilings = [...msByHeld].sort((a, b) => b[1] - a[1]).slice(0, 2);
  const atCeilingMs = sum(ceilings.map(([, ms]) => ms));
  const isClear =
    answers.length >= FEWEST_ANSWERS &&
    atCeilingMs >= LEAST_PAUSED * sum(gaps) &&
    atCeilingMs >= LEAST_AT_CEILING * sum(pauses.map(({ gapMs }) => gapMs));
  return isClear ? ceilings[0]?.[0] : undefined;
}

function isBackToBack(answers: Answer[]): boolean {
  const gaps = answers.map(({ gapMs }) => gapMs);
  const longMs = 3 * quantile(gaps, 0.5);
  return answers.length >= FEWEST_ANSWERS && sum(gaps.filter((ms) => ms > longMs)) < MOST_RESTING * sum(gaps);
}
