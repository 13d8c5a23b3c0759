import { excerptOf } from '../../input/lines.ts';
import { chooseColumns } from '../columns/choose.ts';
import { Column, MOST, valueOf } from '../columns/column.ts';
import { Name } from '../columns/names.ts';
import { isAddress, isSiteName } from '../columns/values.ts';
import type { FileContext } from '../format.ts';
import { type Field, whoIn } from './fields.ts';

// Where a log like Apache's has what, if it has more fields. They have no names, so their values in the first lines decide.

/** Those that HTTP defines, and those of nginx and the CDNs. A count of bytes can have three digits too. */
const REAL_STATUS = /^(000|10[0-3]|20[0-8]|226|30[0-8]|4([0-2]\d|31|44|51|6[0-4]|9[4-9])|5([01]\d|2\d|30))$/;
/** Leaves the client and the site to be chosen, from columns that start with the request, the status and the size. */
const ONLY_WHO = {
  url: 1,
  status: 2,
  size: 3,
  method: 'none',
  query: 'none',
  count: 'none',
  time: 'none',
  date: 'none',
};
const ORDINALS = ['first', 'second', 'third'];

const isRealStatus = (value: string): boolean => REAL_STATUS.test(value);
const isWhole = (value: string): boolean => /^\d+$/.test(value);

/** A field's place: from 0 after the time, and from -1 before it, since a line may have a prefix. */
export interface Places {
  request: number;
  status: number;
  size: number;
  /** Undefined if they are where the format's own rule finds them. */
  client?: number;
  site?: number;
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
    const label = new Name(written).as('site').grade === 'silent' ? '' : written;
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
  // A user who names the format has said that the other fields do not matter.
  const isNamed = file.options.format !== undefined && size === 2;
  return isNamed ? places : { ...places, ...whoAmong(columns, places, lines, file) };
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

function whoAmong(
  columns: Map<number, Column>,
  { request, status, size }: Places,
  lines: Line[],
  file: FileContext,
): Pick<Places, 'client' | 'site'> {
  const whos = lines.map(({ start }) => whoIn(start));
  const usual = new Column(
    'client',
    whos.map(({ client }) => client),
  );
  const [client, addresses] =
    [...columns].find(([place, column]) => place < request && column.holds(isAddress)) ?? [];
  const isMisplaced =
    addresses && !usual.holds(isAddress) && (addresses.varies || !usual.varies || usual.holds(isSiteName));
  const places = isMisplaced ? { client } : {};
  if (whos.some(({ site }) => site !== '') && !isMisplaced) return places;

  const clients = isMisplaced ? new Column('client', addresses.values) : usual;
  const extras = [...columns].filter(
    ([place, column]) =>
      ![request, status, size].includes(place) && !(place < 0 && column.values[0] === clients.values[0]),
  );
  const own = [columns.get(request)!, columns.get(status)!, columns.get(size)!, clients];
  const choice = chooseColumns([...own, ...extras.map(([, column]) => column)], ONLY_WHO)!;
  const site = extras.find(([, column]) => column === choice.taken.site)?.[0];
  for (const { column } of choice.doubts.flatMap(({ watch }) => (watch?.column.varies ? watch : []))) {
    const examples = [...column.distinct].slice(0, 2).map((value) => excerptOf(value, 40));
    file.warn(
      `${file.name} has a field (${examples.join(', ')}) that may be the site, and is ${column === choice.taken.site ? '' : 'not '}taken for it. ` +
        'To say which is right, give --format or workload.format: a format string with %v or $host if it is the site, and combined if not.',
    );
  }
  return { ...places, site };
}
