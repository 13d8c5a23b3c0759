import { unitNamed } from '../../durations/values.ts';
import type { DurationUnit } from '../../specs.ts';
import { type DurationField, type FileContext, isEntry, type Reading } from '../format.ts';
import { withoutSpaces } from '../request.ts';
import type { Positions } from './row.ts';

// Which column holds the duration, for every format that names its fields.

export interface DurationColumn extends DurationField {
  at: number;
}

/** The fields that a format defines as durations, best first, each with its unit if the format fixes that. */
export type KnownDurations = Map<string, DurationUnit | undefined>;

export const LIKE_A_DURATION =
  /duration|latency|elapsed|(?:request|response|processing|service)[ _.-]?time(?!stamp)|time[ _-]?taken/i;
/** As in "Duration (ms)". */
const UNIT_NOTE = /[([](\p{L}+)[)\]]$/u;

/** The user's column, or else the format's own, or else one to suggest. Undefined if durations are not wanted. */
export function durationColumnIn(
  header: string[],
  positions: Positions,
  { options, needs }: FileContext,
  known: KnownDurations = new Map(),
): DurationColumn | undefined {
  if (!needs.durations) return undefined;
  const own = [...known.keys()].map((name) => header.indexOf(name)).find((at) => at >= 0);
  const isNamed = options.columns?.duration !== undefined;
  const at = isNamed ? positions.duration : (own ?? header.findIndex((name) => LIKE_A_DURATION.test(name)));
  if (at === undefined || at < 0) return undefined;
  const name = header[at] || `column ${at + 1}`;
  const unit = known.get(name) ?? unitNamed(UNIT_NOTE.exec(name)?.[1] ?? '');
  return { at, name, unit, isSuggestion: !isNamed && own === undefined };
}

/** Gives an entry its duration, in place. */
export function withDuration(reading: Reading, cells: string[], column: DurationColumn | undefined): Reading {
  if (column === undefined || !isEntry(reading)) return reading;
  reading.duration = withoutSpaces(cells[column.at] ?? '');
  reading.durationField = column;
  return reading;
}
