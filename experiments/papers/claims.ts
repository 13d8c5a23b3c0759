import { formatNumber } from '../../common/numbers.ts';
import { listOf } from '../../common/text.ts';
import type { Table } from '../../reports/tables/summary.ts';
import { Findings, ifRun } from './findings.ts';
import type { Judged, Reproduction } from './reproduction.ts';

/** "About" means within this share of the paper's value, or for a percentage within so many points if that is more. */
const TOLERANCE = 0.15;
const TOLERANCE_POINTS = 3;

/** Something that a paper says. The first two are its place and its subject. */
export type Claim = [
  where: string,
  what: string,
  test: Test,
  ours: (found: Findings) => Value,
  ifMissed: string,
];

type Value = number | string;
/** A value in % is a percentage, not a share. */
type Unit = '×' | '%' | ' points' | ' MB' | ' µs' | '/s' | ' Gbit/s' | '';

export interface Test {
  /** The paper's value, or its words. */
  paper: string;
  holdsIf: string;
  holds(value: Value): boolean;
  show(value: Value): string;
}

export function about(value: number, unit: Unit): Test {
  const margin = Math.max(TOLERANCE * value, unit === '%' || unit === ' points' ? TOLERANCE_POINTS : 0);
  return between(Math.max(0, value - margin), value + margin, unit, shown(value, unit));
}

/** With `words`, the paper gives no such bound, and it is our reading of them. */
export function between(least: number, most: number, unit: Unit, words?: string): Test {
  const range = `${shown(least, '')} to ${shown(most, unit)}`;
  const holdsIf =
    least === -Infinity ? `≤ ${shown(most, unit)}` : most === Infinity ? `≥ ${shown(least, unit)}` : range;
  return {
    paper: words ?? holdsIf,
    holdsIf,
    holds: (value) => Number(value) >= least && Number(value) <= most,
    show: (value) => shown(Number(value), unit),
  };
}

export const atLeast = (least: number, unit: Unit, words?: string): Test =>
  between(least, Infinity, unit, words);
export const atMost = (most: number, unit: Unit, words?: string): Test =>
  between(-Infinity, most, unit, words);

export function exactly(text: string, words: string): Test {
  return { paper: words, holdsIf: text, holds: (value) => value === text, show: String };
}

/** A ratio as a gain in percent. */
export const percentOver = (ratio: number): number => 100 * (ratio - 1);

function shown(value: number, unit: Unit): string {
  const size = Math.abs(value);
  const text = size >= 100 ? formatNumber(value) : String(Number(value.toFixed(size >= 10 ? 1 : 2)));
  return text + unit;
}

export function judge(claims: Claim[], reproduction: Omit<Reproduction, 'claims'>): Judged[] {
  return claims.map(([where, claim, { paper, holdsIf, holds, show }, ours, ifMissed]): Judged => {
    const found = new Findings(reproduction);
    const value = ifRun(() => ours(found)) ?? NaN;
    const asked = { where, claim, paper, holdsIf };
    if (Number.isNaN(value))
      return { ...asked, value: null, ours: '–', engine: '–', verdict: 'not run', flagged: false };
    const flagged = found.hasFlaggedLatency || found.used.some(({ fidelity }) => !fidelity.ok);
    const isOnLog =
      found.used.length > 0
        ? found.used.some(({ topology }) => 'trace' in topology.workload!.source)
        : Object.keys(reproduction.traces).some((name) => claim.toLowerCase().includes(name));
    const reasons = [
      flagged && 'A point is flagged, so this machine may have set its pace.',
      reproduction.settings.length > 0 && "--set has changed the paper's set-up.",
      reproduction.quick && found.used.some(({ engine }) => engine !== 'model') && 'The run is quick.',
      isOnLog ? "The log is not the paper's." : ifMissed,
    ];
    return {
      ...asked,
      value,
      ours: show(value),
      flagged,
      engine: listOf([...new Set(found.used.map(({ engine }) => engine))], 'and') || 'trace',
      ...(holds(value)
        ? { verdict: 'holds' }
        : { verdict: 'missed', reason: reasons.filter(Boolean).join(' ') }),
    };
  });
}

export function claimsTable(claims: Judged[], { hasReasons = true } = {}): Table {
  const headings = ['Where', 'Claim', 'Paper', 'Holds if', 'Ours', 'Engine', 'Verdict', 'Likely reason'];
  const rows = claims.map(({ where, claim, paper, holdsIf, ours, engine, verdict, flagged, reason = '' }) => [
    where,
    claim,
    paper,
    holdsIf,
    ours,
    engine,
    (verdict === 'missed' ? 'MISSED' : verdict) + (flagged ? ', flagged' : ''),
    reason,
  ]);
  const shown = (cells: string[]): string[] => (hasReasons ? cells : cells.slice(0, -1));
  return { headings: shown(headings), rows: rows.map(shown), wordColumns: headings.length };
}

export function tallyOf(claims: Judged[]): string {
  const count = (verdict: Judged['verdict']): number =>
    claims.filter((claim) => claim.verdict === verdict).length;
  const notRun = count('not run') > 0 ? ` Not run: ${count('not run')}.` : '';
  return `Claims that hold: ${count('holds')} of ${claims.length - count('not run')}. Missed: ${count('missed')}.${notRun}`;
}
