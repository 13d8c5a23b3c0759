import { Column, MOST, valueOf } from '../columns/column.ts';
import { Name } from '../columns/names.ts';
import type { FileContext } from '../format.ts';
import type { Field } from './fields.ts';
import { whoAmong, type WhoPlaces } from './who.ts';

// Where a log like Apache's has what, if it has more fields. They have no names, so their values in the first lines decide.

/** Those that HTTP defines, and those of nginx and the CDNs. A count of bytes can have three digits too. */
const REAL_STATUS = /^(000|10[0-3]|20[0-8]|226|30[0-8]|4([0-2]\d|31|44|51|6[0-4]|9[4-9])|5([01]\d|2\d|30))$/;
const ORDINALS = ['first', 'second', 'third'];

const isRealStatus = (value: string): boolean => REAL_STATUS.test(value);
const isWhole = (value: string): boolean => /^\d+$/.test(value);

/** A field's place: from 0 after the time, and from -1 before it, since a line may have a prefix. */
export interface Places extends WhoPlaces {
  request: number;
  status: number;
  size: number;
}

export interface Line {
  /** All that stands before the time. */
  start: string;
  before: Field[];
  after: Field[];
}

/** Undefined if the lines have no status and size after their request. */
export function placesIn(lines: Line[], request: number, file: FileContext): Places | undefined {
  const columns = new Map<number, Column>();
  const widest = (side: 'before' | 'after'): number => Math.max(...lines.map((line) => line[side].length));
  for (let place = -widest('before'); place < widest('after'); place++) {
    const fields = lines.map(({ before, after }) => (place < 0 ? before.at(place) : after[place]));
    const written = fields.find((field) => field?.label)?.label ?? '';
    // A label is often an abbreviation, which says no more than none.
    const label = (['site', 'query'] as const).every((role) => new Name(written).as(role).grade === 'silent')
      ? ''
      : written;
    columns.set(
      place,
      new Column(
        label,
        fields.map((field) => valueOf(field?.value)),
      ),
    );
  }
  const later = [...columns.keys()].filter((place) => place > request && place < widest('after') - 1);
  const statuses = later.filter(
    (place) => columns.get(place)!.filled.filter(isRealStatus).length >= MOST * lines.length,
  );
  const status = statuses.find((place) => columns.get(place)!.distinct.has('200')) ?? statuses.at(0);
  const size =
    status === undefined ? undefined : sizeAfter(status, columns, lines, columns.get(request)!, file);
  if (size === undefined) return undefined;
  const places = { request, status: status!, size };
  const starts = lines.map(({ start }) => start);
  return { ...places, ...whoAmong(columns, [request, status!, size], starts, file) };
}

/** Of several numbers in a row, the size is the one that goes with the URL. */
function sizeAfter(
  status: number,
  columns: Map<number, Column>,
  lines: Line[],
  urls: Column,
  file: FileContext,
): number | undefined {
  const isNumbers = (place: number): boolean =>
    columns.has(place) && (columns.get(place)!.isEmpty || columns.get(place)!.holds(isWhole));
  const isQuoted = (place: number): boolean =>
    lines[0].after[place]?.isQuoted && !columns.get(place)!.holds(isWhole);
  let first = status + 1;
  // What follows the referrer and the agent is no size.
  for (; !isNumbers(first) || isQuoted(first); first++)
    if (!columns.has(first) || (isQuoted(first) && isQuoted(first + 1))) return undefined;
  const numbers = [first];
  while (isNumbers(numbers.at(-1)! + 1) && !isQuoted(numbers.at(-1)! + 1)) numbers.push(numbers.at(-1)! + 1);
  if (file.options.format !== undefined) return first;

  const steadiness = (place: number): number =>
    (columns.get(place)!.varies && columns.get(place)!.steadinessBy(urls)) || 0;
  // The usual place is kept unless its numbers clearly do not go with the URL, and another's do.
  const best = (steadiness(first) < 1 - MOST && numbers.find((place) => steadiness(place) >= 0.5)) || first;
  if (numbers.some((place) => place !== first && !columns.get(place)!.isEmpty))
    warnOfSize(file, best - first);
  return best;
}

/** `index` is the place of the one that is taken, among the numbers. */
export function warnOfSize({ name, warn }: FileContext, index: number): void {
  const taken = `${name} has more than one number after the status, and the ${ORDINALS[index] ?? `${index + 1}th`} is taken as the size.`;
  warn(
    index === 0
      ? `${taken} If that is right, say so with --format common or workload.format. If not, give the format string there.`
      : `${taken} To be sure, give the format string with --format or workload.format.`,
  );
}
