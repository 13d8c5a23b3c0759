import { excerptOf } from '../../input/lines.ts';
import type { Role } from '../../specs.ts';
import { type ColumnNames, Malformed, type Reading } from '../format.ts';
import { clientOf, parseRequestLine, siteOf, withoutProtocol, withoutSpaces } from '../request.ts';
import { isNothing, methodOf, sizeOf, statusOf } from './values.ts';
import type { NamedRole } from './vocabulary.ts';

/** Where a row has what. */
export type Positions = Partial<Record<Role | NamedRole, number>>;

/** Far above any real trace, and low enough that one damaged row cannot fill the memory. */
const MOST_REPEATS = 100_000;

/** Makes an entry from the cells of a line, for every format that has columns. */
export function readRow(format: string, cells: string[], at: Positions, columns?: ColumnNames): Reading {
  const cell = (position: number | undefined): string =>
    position === undefined ? '' : withoutSpaces(cells[position] ?? '');
  const statusText = cell(at.status);
  const status = at.status === undefined ? 200 : statusOf(statusText);
  if (Number.isNaN(status)) return new Malformed(`has the status "${excerptOf(statusText, 40)}"`);
  const sizeText =
    at.objectSize !== undefined && sizeOf(cell(at.objectSize)) !== 0 ? cell(at.objectSize) : cell(at.size);
  const sizeBytes = sizeOf(sizeText);
  if (!Number.isInteger(sizeBytes))
    return new Malformed(`has the size "${excerptOf(sizeText, 40)}", which is not a whole number of bytes`);
  const repeats = at.repeats === undefined ? 1 : sizeOf(cell(at.repeats));
  if (!(Number.isInteger(repeats) && repeats >= 1 && repeats <= MOST_REPEATS))
    return new Malformed(
      `has the count "${excerptOf(cell(at.repeats), 40)}", which is not from 1 to ${MOST_REPEATS}`,
    );

  let { method, url } = parseRequestLine(cell(at.request));
  if (method === '') {
    const written = cell(at.url ?? at.request);
    if (/^[A-Z]{3,7} (\/|http)/.test(written)) ({ method, url } = parseRequestLine(written));
    else {
      const named = at.method === undefined ? 'GET' : methodOf(cell(at.method));
      url = written.includes(' ') ? withoutProtocol(written) : written;
      if (url === '' || url === '-') method = '';
      else if (named === undefined)
        return new Malformed(`has the method "${excerptOf(cell(at.method), 40)}"`);
      else method = named;
    }
  }
  const query = cell(at.query);
  if (query !== '' && query !== '?' && !isNothing(query) && !url.includes('?'))
    url += query[0] === '?' ? query : `?${query}`;

  return {
    format,
    method,
    url,
    status,
    sizeBytes,
    time: timeOf(cell(at.date), cell(at.time)),
    client: clientOf(cell(at.client)),
    site: siteOf(cell(at.site)),
    repeats,
    columns,
  };
}

function timeOf(date: string, time: string): string {
  if (date === '') return time;
  // A "time" beside a whole date may be a duration.
  if (date.includes(':')) return date;
  return /^\d{1,2}[:.]\d\d[:.\d]*( ?[AP]M)?$/i.test(time) ? `${date} ${time}` : time || date;
}
