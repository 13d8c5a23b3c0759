import { clientOf, isEscaped, siteOf } from '../request.ts';

// The fields of a line that is like Apache's.

/** A name with a dot in it, or anything with a port. */
const VIRTUAL_HOST = /^(?:(?=[\d.]*[a-z])[\w-]+(?:\.[\w-]+)+|[\w.-]+:\d+)$/i;
/** grep puts it before each line when it reads several files. */
const FILE_NAME = /^[^ :]*[._-]log[.\d-]*(?:\.gz)?:(?=[^ ])(?!\d+ )/;
const NO_USER = ' - - ';
const TIME = /\[(\d{1,4}[-/][\w/-]{1,12}[:T ]\d\d:\d\d[^\]]{0,30}|\d{10}[\d.]{0,10})\]/;
/** As in `rt=0.003` or `host="a.example"`. */
const LABEL = /([A-Za-z_][\w-]{0,40})=/y;

export interface Field {
  /** Without its label, and its quotes or brackets. */
  value: string;
  label: string;
  isQuoted: boolean;
}

/** Undefined if the line has no time in brackets. */
export function aroundTime(line: string): { start: string; time: string; restAt: number } | undefined {
  const time = TIME.exec(line);
  return time
    ? { start: line.slice(0, time.index), time: time[1], restAt: time.index + time[0].length }
    : undefined;
}

/** Stops at a quote that is not closed. */
export function fieldsIn(text: string, from: number, most: number): Field[] {
  const fields: Field[] = [];
  let at = from;
  while (fields.length < most) {
    while (text[at] === ' ' || text[at] === '\t') at++;
    if (at >= text.length) break;
    LABEL.lastIndex = at;
    const label = LABEL.exec(text)?.[1] ?? '';
    if (label !== '') at = LABEL.lastIndex;
    const isQuoted = text[at] === '"';
    const end = isQuoted ? closingQuote(text, at) : endOfWord(text, at);
    if (end < 0) break;
    const isEnclosed = text[at] === '[' && text[end - 1] === ']';
    fields.push({
      value: text.slice(isQuoted || isEnclosed ? at + 1 : at, isEnclosed ? end - 1 : end),
      label,
      isQuoted,
    });
    at = isQuoted ? end + 1 : end;
  }
  return fields;
}

function closingQuote(text: string, opening: number): number {
  let at = text.indexOf('"', opening + 1);
  while (at >= 0 && isEscaped(text, at)) at = text.indexOf('"', at + 1);
  return at;
}

/** Lists of proxies and of upstreams are written as "a, b", and are one field. */
function endOfWord(text: string, from: number): number {
  let at = from;
  while (at < text.length && text[at] !== '\t' && (text[at] !== ' ' || text[at - 1] === ',')) at++;
  return at;
}

export function formatOf(site: string, hasReferrer: boolean): string {
  if (site === '') return hasReferrer ? 'combined' : 'common';
  return hasReferrer ? 'vhost-combined' : 'vhost-common';
}

/** Finds the client and the site in all that stands before the time. */
export function whoIn(start: string): { client: string; site: string } {
  const text = start.replace(FILE_NAME, '');
  const [before, client] = usualWordsIn(text) ?? wordsIn(text);
  return { client: clientOf(client), site: VIRTUAL_HOST.test(before) ? siteOf(before) : '' };
}

/** As `wordsIn`, but faster, for a start that ends in one client and two dashes. */
function usualWordsIn(start: string): [string, string] | undefined {
  if (!start.endsWith(NO_USER) || start.includes(',') || start.includes('\t')) return undefined;
  const end = start.length - NO_USER.length;
  const clientAt = start.lastIndexOf(' ', end - 1) + 1;
  const before = clientAt < 2 ? '' : start.slice(start.lastIndexOf(' ', clientAt - 2) + 1, clientAt - 1);
  const hasTwoSpaces = clientAt === end || start[clientAt - 2] === ' ';
  return hasTwoSpaces ? undefined : [before, start.slice(clientAt, end)];
}

/** The word before the client's, and the client's. */
function wordsIn(start: string): [string, string] {
  const words = start
    .replaceAll(', ', ',')
    .split(/[ \t]+/)
    .filter(Boolean);
  // The identity is nearly always a dash, and the user's name, which follows it, may have spaces in it.
  const identity = words.at(-2) === '-' ? words.length - 2 : words.lastIndexOf('-', -2);
  const at = identity > 0 ? identity - 1 : words.length >= 3 ? words.length - 3 : words.length - 1;
  return [words[at - 1] ?? '', words[at] ?? ''];
}
