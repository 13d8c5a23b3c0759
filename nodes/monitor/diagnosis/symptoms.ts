import { countOf, formatDuration, formatNumber } from '../../../common/numbers.ts';
import { quantile } from '../../../common/statistics.ts';
import type { HostFacts } from '../../../cluster/counters/monitoring.ts';
import { UNANSWERED_MS } from '../connections/connection.ts';
import type { Finding } from './finding.ts';
import { causeOfQueue } from './queue-cause.ts';
import type { Signs } from './signs.ts';

// The state model of section 3.5 of the ENMA paper, as rules on one second of a server's packets.

/** Fewer connections than this, or a smaller share of them, may be chance. */
const FEWEST_CONNECTIONS = 3;
const LEAST_SHARE = 0.1;
/** A queue: so many requests wait, and for so long, and so many times longer than is usual for the server. */
const FEWEST_WAITING = 8;
const SHORTEST_WAIT_MS = 100;
const TIMES_USUAL = 4;
/** With few clients it takes this long to be sure. */
const LONG_SILENCE_MS = 5000;
const LONG_STALL_MS = 2000;
/** How long before a silence a dropped SYN still explains it. */
const LATELY_MS = 2000;

export interface Symptoms {
  signs: Signs;
  nowMs: number;
  /** The server's response time when it is well. Undefined until it has been seen well. */
  usualMs: number | undefined;
  /** Whether that rests on only a few seconds. */
  isNew: boolean;
  facts: HostFacts | undefined;
}

/** Undefined if the window shows nothing either way. */
export function findingIn(seen: Symptoms): Finding | undefined {
  return refusing(seen) ?? silent(seen) ?? queueing(seen) ?? dropping(seen) ?? well(seen);
}

/** The median response time, or with no response, the median wait so far. */
export function typicalMsOf({ window: { answers, stalledMs } }: Signs): number {
  return quantile(answers.length > 0 ? answers.map(({ tookMs }) => tookMs) : stalledMs, 0.5);
}

export function isPrompt(ms: number): boolean {
  return ms <= SHORTEST_WAIT_MS;
}

function isMany(count: number, { window }: Signs): boolean {
  return count >= FEWEST_CONNECTIONS && count >= LEAST_SHARE * window.arrivals;
}

function refusing({ signs }: Symptoms): Finding | undefined {
  const { window, refusedInARow, refusedSinceMs } = signs;
  if (!isMany(window.refused, signs) && !(window.refused > 0 && refusedInARow >= FEWEST_CONNECTIONS))
    return undefined;
  return {
    cause: 'restart',
    sinceMs: refusedSinceMs,
    evidence: `It answered ${countOf(Math.max(window.refused, refusedInARow), 'SYN')} with a reset: the host is up, and nothing listens.`,
    doubt: 'Packets cannot tell a restart from a server program that has died, until it comes back.',
  };
}

function silent(seen: Symptoms): Finding | undefined {
  const { signs, nowMs, facts } = seen;
  const { heardMs, ignored, ignoredSinceMs, window } = signs;
  const isSure = ignored + window.hanging >= FEWEST_CONNECTIONS || nowMs - ignoredSinceMs >= LONG_SILENCE_MS;
  if (nowMs - heardMs < UNANSWERED_MS || !isSure) return undefined;
  const unanswered = `${countOf(ignored, 'new connection')} got no answer`;
  // A host that is out of sockets finishes the connections that it has. One that has crashed leaves them hanging.
  if (window.hanging === 0 && (facts ? facts.reached : heardMs - signs.lastDropMs < LATELY_MS))
    return lackOfSockets(`${unanswered}, though it finished those that it had.`, seen);
  const silence =
    heardMs > -Infinity
      ? `It has sent nothing for ${formatDuration(Math.round(nowMs - heardMs))}`
      : 'It has never answered';
  const mayBeSockets = window.hanging === 0 && facts === undefined;
  return {
    cause: 'crash',
    sinceMs: window.hanging > 0 ? heardMs : ignoredSinceMs,
    evidence: `${silence}: ${unanswered}, and ${formatNumber(window.hanging)} open ones hang.`,
    doubt: `Packets cannot tell a crash from a cut link or a firewall${mayBeSockets ? ', nor here from a total lack of sockets' : ''}.`,
  };
}

function queueing(seen: Symptoms): Finding | undefined {
  const { signs, usualMs, isNew, facts } = seen;
  const { window } = signs;
  const { arrivals, answered, waiting, stalledMs, timeouts, unavailable } = window;
  const typicalMs = typicalMsOf(signs);
  // A server that is slow by nature still answers some at once. In a queue, all wait.
  const allWait =
    answered === 0 ||
    !isPrompt(
      quantile(
        window.answers.map(({ tookMs }) => tookMs),
        LEAST_SHARE,
      ),
    );
  const isLong = usualMs !== undefined && typicalMs > TIMES_USUAL * usualMs && (allWait || !isNew);
  const isLosing = isMany(timeouts, signs) || isMany(window.dropped, signs);
  const isQueue = answered > 0 && waiting >= FEWEST_WAITING && !isPrompt(typicalMs) && (isLong || isLosing);
  const isStall =
    answered === 0 &&
    stalledMs.length >= FEWEST_CONNECTIONS &&
    (typicalMs > Math.max(LONG_STALL_MS, TIMES_USUAL * (usualMs ?? 0)) ||
      (isLong && stalledMs.length >= FEWEST_WAITING && !isPrompt(typicalMs)) ||
      isMany(timeouts, signs));
  const isOverflow = facts?.reached?.limit === 'backlog' && isMany(window.dropped, signs);
  if (window.hanging >= FEWEST_CONNECTIONS && answered === 0) return undefined; // the start of a silence
  if (!isQueue && !isStall && !isOverflow && !isMany(unavailable, signs)) return undefined;

  const usual = usualMs === undefined ? '' : `, where ${durationOf(usualMs)} is usual`;
  const words = [
    `In a second, ${countOf(arrivals, 'connection')} came and ${countOf(answered, 'response')} began.`,
    waiting > 0 &&
      `The queue is ${formatNumber(waiting)} long, and a request waits ${durationOf(typicalMs)}${usual}.`,
    timeouts > 0 && `${formatNumber(timeouts)} timed out.`,
    unavailable > 0 && `${formatNumber(unavailable)} got status 503.`,
  ];
  const why = causeOfQueue(signs, facts);
  return { ...why, evidence: [...words, why.evidence].filter(Boolean).join(' ') };
}

function dropping(seen: Symptoms): Finding | undefined {
  const { signs, facts } = seen;
  // If the host has reached no limit, it is a link that loses them.
  if (!isMany(signs.window.dropped, signs) || (facts && !facts.reached)) return undefined;
  return lackOfSockets(
    `${countOf(signs.window.dropped, 'new connection')} got no answer, while it served those that it had with no queue.`,
    seen,
  );
}

function lackOfSockets(evidence: string, { facts }: Symptoms): Finding {
  if (facts?.reached === undefined)
    return {
      cause: 'sockets',
      evidence,
      doubt: 'A short listen backlog, or a firewall that limits new connections, would look the same.',
    };
  const { limit, most } = facts.reached;
  const counted = `The host's counters: it is at its ${limit === 'sockets' ? 'limit' : 'backlog'} of ${countOf(most, 'socket')}.`;
  return { cause: 'sockets', evidence: `${evidence} ${counted}`, usedCounters: true };
}

function well({ signs }: Symptoms): Finding | undefined {
  const { answered, accepted, waiting } = signs.window;
  if (answered > 0)
    return {
      cause: null,
      evidence: `It began ${countOf(answered, 'response')} in a second, typically after ${durationOf(typicalMsOf(signs))}.`,
    };
  return accepted > 0 && waiting === 0
    ? { cause: null, evidence: `It accepted ${countOf(accepted, 'connection')}.` }
    : undefined;
}

function durationOf(ms: number): string {
  return formatDuration(Number(ms.toPrecision(2)));
}
