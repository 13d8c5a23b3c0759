import { excerptOf } from '../../input/lines.ts';
import { chooseColumns } from '../columns/choose.ts';
import { Column, MOST, valueOf } from '../columns/column.ts';
import { Name } from '../columns/names.ts';
import { isAddress, isRequestLine, isSiteName } from '../columns/values.ts';
import { isEnvoyLine } from '../envoy.ts';
import { CUT, type FileContext, type LineParser } from '../format.ts';
import { clientOf, parseRequestLine, siteOf } from '../request.ts';
import { isS3Line } from '../s3.ts';
import { aroundTime, type Field, fieldsIn, formatOf, whoIn } from './fields.ts';

// A Common or Combined log with more fields among its own. They have no names, so their values in the first lines decide.

const MOST_FIELDS = 60;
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
interface Places {
  request: number;
  status: number;
  size: number;
  /** Undefined if they are where the format's own rule finds them. */
  client?: number;
  site?: number;
}

interface Line {
  start: string;
  before: Field[];
  after: Field[];
}

/** Undefined if the file has nothing among its extra fields that matters. */
export function extraFieldsParser(file: FileContext): LineParser | undefined {
  const byRequest = new Map<number, Line[]>();
  for (const line of file.layers().map((layers) => layers.at(-1)!)) {
    const parts = aroundTime(line);
    if (parts === undefined || line[0] === '{' || isEnvoyLine(line) || isS3Line(line)) continue;
    const after = fieldsIn(line, parts.restAt, MOST_FIELDS);
    const at = after.findIndex(({ value, isQuoted }) => isQuoted && isRequestLine(value));
    const row = { start: parts.start, before: fieldsIn(parts.start, 0, MOST_FIELDS), after };
    // A second time before the request is that of another line, which has run into this one.
    if (at < 0 || after.slice(0, at).some(({ value }) => /\d\d\/\w{3}\/\d{4}:/.test(value))) continue;
    if (!byRequest.has(at)) byRequest.set(at, []);
    byRequest.get(at)!.push(row);
  }
  const parsers = [...byRequest].flatMap(([request, rows]) => {
    const places = placesIn(rows, request, file);
    const isPlain =
      places?.size === 2 && (places.client ?? places.site) === undefined && rows[0].start !== '';
    return places && !isPlain
      ? parserFor(
          places,
          rows.every(({ after }) => after.length > places.size + 1),
        )
      : [];
  });
  if (parsers.length < 2) return parsers[0];
  return (line, isCut) =>
    parsers.reduce<ReturnType<LineParser>>((reading, parse) => reading ?? parse(line, isCut), undefined);
}

function parserFor(places: Places, hasMoreFields: boolean): LineParser {
  const { request, status, size, client = 0, site = 0 } = places;
  const wanted = Math.max(size + 1, client, site) + 1;
  return (line, isCut) => {
    const parts = aroundTime(line);
    if (parts === undefined) return undefined;
    const { start, time, restAt } = parts;
    const after = fieldsIn(line, restAt, wanted);
    if (after.length <= size || !after[request].isQuoted) return undefined;
    if (!/^(\d{3}|-)$/.test(after[status].value) || !/^(\d+|-)$/.test(after[size].value)) return undefined;
    // If the line ends in its size and others do not, some digits may be missing.
    if (
      isCut &&
      ((hasMoreFields && line.endsWith(after[size].value) && after.length === size + 1) ||
        after.length <= site)
    )
      return CUT;

    const before = client < 0 || site < 0 ? fieldsIn(start, 0, MOST_FIELDS) : [];
    const valueAt = (place: number): string => (place < 0 ? before.at(place) : after[place])?.value ?? '';
    const who = whoIn(start);
    if (places.client !== undefined) who.client = clientOf(valueAt(client));
    if (places.site !== undefined) who.site = siteOf(valueAt(site));
    const { method, url } = parseRequestLine(after[request].value);
    return {
      format: formatOf(who.site, after[size + 1]?.isQuoted === true),
      method,
      url,
      status: Number(after[status].value) || 0,
      sizeBytes: Number(after[size].value) || 0,
      time,
      client: who.client,
      site: who.site,
    };
  };
}

/** Undefined if the rows have no status and size after their request. */
function placesIn(rows: Line[], request: number, file: FileContext): Places | undefined {
  const columns = new Map<number, Column>();
  const widest = (side: 'before' | 'after'): number => Math.max(...rows.map((row) => row[side].length));
  for (let place = -widest('before'); place < widest('after'); place++) {
    const fields = rows.map(({ before, after }) => (place < 0 ? before.at(place) : after[place]));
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
    (place) => columns.get(place)!.filled.filter(isRealStatus).length >= MOST * rows.length,
  );
  const status = statuses.find((place) => columns.get(place)!.distinct.has('200')) ?? statuses.at(0);
  const size =
    status === undefined ? undefined : sizeAfter(status, columns, rows, columns.get(request)!, file);
  if (size === undefined) return undefined;
  const places = { request, status: status!, size };
  // A user who names the format has said that the other fields do not matter.
  const isNamed = file.options.format !== undefined && size === 2;
  return isNamed ? places : { ...places, ...whoAmong(columns, places, rows, file) };
}

/** Of several numbers in a row, the size is the one that goes with the URL. */
function sizeAfter(
  status: number,
  columns: Map<number, Column>,
  rows: Line[],
  urls: Column,
  file: FileContext,
): number | undefined {
  const isNumbers = (place: number): boolean =>
    columns.has(place) && (columns.get(place)!.isEmpty || columns.get(place)!.holds(isWhole));
  const isQuoted = (place: number): boolean =>
    rows[0].after[place]?.isQuoted && !columns.get(place)!.holds(isWhole);
  let first = status + 1;
  // What follows the referrer and the agent is no size.
  for (; !isNumbers(first) || isQuoted(first); first++)
    if (!columns.has(first) || (isQuoted(first) && isQuoted(first + 1))) return undefined;
  const numbers = [first];
  while (isNumbers(numbers.at(-1)! + 1) && !isQuoted(numbers.at(-1)! + 1)) numbers.push(numbers.at(-1)! + 1);
  if (file.options.format !== undefined) return first;

  const likeness = (place: number): number => {
    const column = columns.get(place)!;
    return column.varies ? 1 + (column.steadinessBy(urls) || 0) : Number(!column.isEmpty) / 2;
  };
  // The usual place keeps its turn unless another is clearly better.
  const best = numbers.reduce((one, other) => (likeness(other) >= likeness(one) + 0.5 ? other : one));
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
  rows: Line[],
  file: FileContext,
): Pick<Places, 'client' | 'site'> {
  const whos = rows.map(({ start }) => whoIn(start));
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
