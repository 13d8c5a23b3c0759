import { excerptOf } from '../../input/lines.ts';
import type { Positions } from './columns.ts';
import { Malformed, type Reading } from '../format.ts';
import { clientOf, parseRequestLine, siteOf, withoutSpaces } from './request.ts';

/** "200", "200 OK", "200.0", "TCP_MISS/200" or "2.00E+02". */
const STATUS = /^(?:[A-Z_]+\/)?(\d{3}|0)(?:[.,]0+| [A-Za-z].*)?$|^\d(?:\.\d+)?[Ee]\+?0?2$/;
/** Bytes are whole, so three digits after a mark are thousands, whatever the mark. */
const GROUPED_SIZE =
  /^[1-9]\d{0,2}(?:([,.' _]|\xc2?\xa0|\xe2\x80[\xaf\x99])\d{3}(?:\1\d{3})*)(?:(?!\1)[.,]0+)?$/;
const WHOLE_SIZE = /^(\d+)(?:[.,]0{1,2})?$|^\d(?:\.\d+)?e\+?\d+$/i;
const NOTHING = /^(-|null|n\/?a|nan)?$/i;

/** Makes an entry from the cells of a line, for every format that names its fields. */
export function readRow(format: string, cells: string[], at: Positions): Reading {
  const cell = (position: number | undefined): string =>
    position === undefined ? '' : withoutSpaces(cells[position]);
  const statusText = cell(at.status);
  const sizeText = cell(at.size);
  const status = at.status === undefined ? 200 : statusOf(statusText);
  if (Number.isNaN(status)) return new Malformed(`has the status "${excerptOf(statusText, 40)}"`);
  const sizeBytes = sizeOf(sizeText);
  if (!Number.isInteger(sizeBytes))
    return new Malformed(`has the size "${excerptOf(sizeText, 40)}", which is not a whole number of bytes`);

  let { method, url } = parseRequestLine(cell(at.request));
  if (method === '') {
    const written = cell(at.url ?? at.request);
    if (/^[A-Z]{3,7} (\/|http)/.test(written)) ({ method, url } = parseRequestLine(written));
    else [method, url] = [at.method === undefined ? 'GET' : cell(at.method).toUpperCase(), written];
    const query = cell(at.query).replace(/^\?|^-$/, '');
    if (url === '' || url === '-' || NOTHING.test(method)) method = '';
    else if (!/^[A-Z_-]+$/.test(method))
      return new Malformed(`has the method "${excerptOf(cell(at.method), 40)}"`);
    else if (query !== '' && !url.includes('?')) url += `?${query}`;
  }

  const date = cell(at.date);
  const time = cell(at.time);
  // A "time" beside a whole date may be a duration.
  const isClock = /^\d{1,2}[:.]\d\d[:.\d]*( ?[AP]M)?$/i.test(time) && !date.includes(':');
  return {
    format,
    method,
    url,
    status,
    sizeBytes,
    time: date !== '' && isClock ? `${date} ${time}` : date.includes(':') ? date : time || date,
    client: clientOf(cell(at.client)),
    site: url.startsWith('/') ? siteOf(cell(at.site)) : '',
  };
}

function statusOf(text: string): number {
  if (NOTHING.test(text)) return 0;
  const written = STATUS.exec(text);
  return written ? Math.round(Number(written[1] ?? text)) : NaN;
}

function sizeOf(text: string): number {
  const whole = WHOLE_SIZE.exec(text);
  if (whole) return Number(whole[1] ?? text);
  const grouped = GROUPED_SIZE.exec(text);
  if (grouped) return Number(text.replaceAll(grouped[1], '').replace(/[.,]0+$/, ''));
  return NOTHING.test(text) ? 0 : NaN;
}

/** The cells of a line, with quotes as RFC 4180 has them. Undefined if a quote is not closed. */
export function splitCells(line: string, separator: string): string[] | undefined {
  const isSpaces = separator === ' ';
  const text = isSpaces ? withoutSpaces(line) : line;
  if (!text.includes('"')) return text.split(isSpaces ? / +/ : separator);
  const cells: string[] = [];
  for (let at = 0; at <= text.length;) {
    let quoted = '';
    while (text[at] === ' ') at++;
    if (text[at] === '"') {
      let close = text.indexOf('"', at + 1);
      while (close >= 0 && text[close + 1] === '"') close = text.indexOf('"', close + 2);
      if (close < 0) return undefined;
      quoted = text.slice(at + 1, close).replaceAll('""', '"');
      at = close + 1;
    }
    const next = text.indexOf(separator, at);
    const end = next < 0 ? text.length : next;
    cells.push(quoted + text.slice(at, end));
    at = end + 1;
  }
  return cells;
}
