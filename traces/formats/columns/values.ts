import { parseTime } from '../../time/dates.ts';
import { splitUrl } from '../request.ts';

// What one cell holds, or looks like.

/** "200", "200 OK", "200.0", "TCP_MISS/200" or "2.00E+02". */
const STATUS = /^(?:[A-Z_]+\/)?(\d{3}|0)(?:[.,]0+| [A-Za-z].*)?$|^\d(?:\.\d+)?[Ee]\+?0?2$/;
/** Bytes are whole, so three digits after a mark are thousands, whatever the mark. */
const GROUPED_SIZE =
  /^[1-9]\d{0,2}(?:([,.' _]|\xc2?\xa0|\xe2\x80[\xaf\x99])\d{3}(?:\1\d{3})*)(?:(?!\1)[.,]0+)?$/;
const WHOLE_SIZE = /^(\d+)(?:[.,]0{1,2})?$|^\d(?:\.\d+)?e\+?\d+$/i;
const NOTHING = /^(-|null|n\/?a|nan|\(empty\))?$/i;
/** What caches and object stores call a GET. */
const READ = /^(GET|GETS|GET_LEASE|GETOBJECT|(REST|WEBSITE)\.GET\.OBJECT|READ|R)$/;
const OTHER_METHOD = new RegExp(
  `^(${[
    'HEAD|POST|PUT|PATCH|DELETE|OPTIONS|CONNECT|TRACE|PROPFIND|PURGE',
    'SET|SET_LEASE|ADD|REPLACE|CAS|APPEND|PREPEND|INCR|DECR|TOUCH|DEL|WRITE|W',
    String.raw`(PUT|HEAD|DELETE)OBJECT|[A-Z]+\.[A-Z]+\.[A-Z_]+`,
  ].join('|')})$`,
);
const DOTTED_NAME = /^([\w-]{1,63}(?:\.[\w-]{1,63}){1,20})\.?(?::\d+)?$/;
/** The usual last parts of a domain name. A user such as mary.ann, or a file such as main.js, has none. */
const TOP_LEVEL =
  /\.(com|org|net|edu|gov|mil|int|info|biz|dev|app|xyz|cloud|shop|store|site|online|tech|blog|news|example|test|(?!js|ts|py|rb|md|gz|go|sh)[a-z]{2})$/;
/** Machines have such names as often as sites do. */
const PRIVATE = /\.(internal|corp|lan|local|localdomain|home|intranet|svc)\.?(:\d+)?$/i;
const WEB_NAME =
  /^(www|m|api|app|cdn|static|assets|img|images|media|files|downloads?|shop|store|blog|docs|news)\./;
const NUMBER = /^\d+(?:[.,]\d+)?(?:e\+?\d+)?$/i;
/** 1990, in seconds since 1970. */
const EARLIEST_TIME = 631_152_000;

export function isNothing(text: string): boolean {
  return NOTHING.test(text);
}

/** 0 if there is none, and NaN if it is no status. */
export function statusOf(text: string): number {
  if (text === '200') return 200;
  if (NOTHING.test(text)) return 0;
  const written = STATUS.exec(text);
  return written ? Math.round(Number(written[1] ?? text)) : NaN;
}

/** 0 if there is none, and NaN if it is no size. */
export function sizeOf(text: string): number {
  const whole = WHOLE_SIZE.exec(text);
  if (whole) return Number(whole[1] ?? text);
  const grouped = GROUPED_SIZE.exec(text);
  if (grouped) return Number(text.replaceAll(grouped[1], '').replace(/[.,]0+$/, ''));
  return NOTHING.test(text) || text === '-1' ? 0 : NaN;
}

/** Empty if there is none, and undefined if it is no method. */
export function methodOf(text: string): string | undefined {
  if (text === 'GET') return text;
  const word = text.toUpperCase();
  if (NOTHING.test(word)) return '';
  return READ.test(word) ? 'GET' : /^[A-Z_-]+$/.test(word) || OTHER_METHOD.test(word) ? word : undefined;
}

export function isStatus(text: string): boolean {
  const status = statusOf(text);
  return status === 0 || (status >= 100 && status < 600);
}

export function isSize(text: string): boolean {
  return Number.isInteger(sizeOf(text));
}

export function isMethod(text: string): boolean {
  const word = text.toUpperCase();
  return READ.test(word) || OTHER_METHOD.test(word);
}

export function isRequestLine(text: string): boolean {
  return (
    /^[A-Z]{3,10} +(\/|https?:)[^ ]*$/.test(text) || (/^[A-Z]{3,10} /.test(text) && / HTTP\S*$/i.test(text))
  );
}

/** A log shipper notes the path of the file that it read. That is no URL. */
export function isUrl(text: string): boolean {
  const isLogFile = /^\/var\/log\/|^\/dev\/|[._-]log([.-][\d-]+)?(\.gz)?$|\/logs?\/[^?]*access/.test(
    text.slice(-300),
  );
  return ((text[0] === '/' || hasSite(text)) && !isLogFile) || isRequestLine(text);
}

export function hasSite(url: string): boolean {
  return splitUrl(url) !== undefined;
}

/** As /items/{id} or /items/:id, which stand for many files. */
export function isPattern(url: string): boolean {
  return /\/(\{\w+\+?\}|:[a-z]\w*)(\/|$)/i.test(url);
}

export function isQuery(text: string): boolean {
  return /^\?|^[\w.%[\]-]+=[^;]*$/.test(text);
}

/** An IP address, perhaps with a port, or the first of a list of them. */
export function isAddress(text: string): boolean {
  return (
    /^(\d{1,3}(\.\d{1,3}){3}(:\d+)?|\[?[\da-f]*:[\da-f:]*:[\da-f.]*(%\w+)?(\]:\d+|\])?)(,|$)/i.test(
      text.slice(0, 80),
    ) && !/^\d+:\d\d:\d\d$/.test(text)
  );
}

export function isDomain(text: string): boolean {
  const name = DOTTED_NAME.exec(text)?.[1].toLowerCase();
  return name !== undefined && (TOP_LEVEL.test(name) || WEB_NAME.test(name) || PRIVATE.test(name));
}

/** Machines are numbered, as web3.example.com and dialup-17.example.net are. Sites seldom are. */
export function isSiteName(text: string): boolean {
  return isDomain(text) && !PRIVATE.test(text) && !/^[^.]*\d[^.]*\..*\./.test(text);
}

/** As www.example.com: no machine or client is called so. */
export function isWebName(text: string): boolean {
  return WEB_NAME.test(text.toLowerCase()) && isDomain(text);
}

/** NaN if it is no number. */
export function numberOf(text: string): number {
  return NUMBER.test(text) ? Number(text.replace(',', '.')) : NaN;
}

/** A date, a time of day, or a time since 1970. */
export function isTime(text: string): boolean {
  return NUMBER.test(text) ? numberOf(text) > EARLIEST_TIME : parseTime(text) !== undefined;
}

/** A date in digits or words, with its time of day. Nothing else looks like one. */
export function isDate(text: string): boolean {
  return /\d{4}/.test(text) && text.includes(':') && parseTime(text) !== undefined;
}
