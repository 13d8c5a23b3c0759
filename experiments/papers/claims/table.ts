import type { Table } from '../../../reports/tables/summary.ts';
import type { Judged, Kind } from '../reproduction.ts';

const OTHER_KINDS: Record<Exclude<Kind, 'predicted'>, string> = {
  undecidable: 'undecidable',
  fitted: 'fitted',
  profile: 'from the profile',
};

const COLUMNS: Record<string, (claim: Judged) => string> = {
  Where: ({ where }) => where,
  Claim: ({ claim }) => claim,
  Kind: ({ kind }) => kind ?? '–',
  Paper: ({ paper }) => paper,
  'Holds if': ({ holdsIf }) => holdsIf,
  Ours: ({ ours }) => ours,
  Range: ({ range }) => range?.text ?? '',
  Engine: ({ engine }) => engine,
  Verdict: ({ verdict, flagged }) =>
    (verdict === 'missed' ? 'MISSED' : verdict) + (flagged ? ', flagged' : ''),
  'Likely reason': ({ reason }) => reason ?? '',
};

export function claimsTable(claims: Judged[], { hasReasons = true } = {}): Table {
  const columns = Object.entries(COLUMNS).slice(0, hasReasons ? undefined : -1);
  return {
    headings: columns.map(([heading]) => heading),
    rows: claims.map((claim) => columns.map(([, cellOf]) => cellOf(claim))),
    wordColumns: columns.length,
  };
}

/** Only predictions count. */
export function tallyOf(claims: Judged[]): string {
  const ran = claims.filter(({ verdict }) => verdict !== 'not run');
  const ofKind = (wanted?: string): Judged[] => ran.filter(({ kind }) => kind === wanted);
  const scoreOf = (some: Judged[]): string =>
    `${some.filter(({ verdict }) => verdict === 'holds').length} of ${some.length}`;
  const others = Object.entries(OTHER_KINDS)
    .filter(([kind]) => ofKind(kind).length > 0)
    .map(([kind, words]) => `${words}, ${scoreOf(ofKind(kind))}`);
  const hasKinds = claims.every(({ kind }) => kind !== undefined);
  return [
    hasKinds
      ? `Predictions that hold: ${scoreOf(ofKind('predicted'))}.`
      : `Claims that hold: ${scoreOf(ran)}.`,
    ...(others.length > 0 ? [`Not counted: ${others.join('; ')}.`] : []),
    ...(ran.length < claims.length ? [`Not run: ${claims.length - ran.length}.`] : []),
  ].join(' ');
}
