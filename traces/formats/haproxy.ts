import { CUT, type DurationField, Malformed, MESSAGE, type TextFormat } from './format.ts';
import { isDomain } from './columns/values.ts';
import { parseRequestLine, siteOf } from './request.ts';

/** client:port [time] frontend */
const START = /^ *([^ ]+):\d+ \[([^\]]+)\] [^ ]+ /y;
/** backend/server, five timers, status, bytes. With `option logasap`, a + says that they are not final. */
const REPLY = /[^ ]+ (?:-?\d+\/){3}(-?\d+)\/\+?-?\d+ (-1|\d+) (\+?)(\d+) /y;
/** The rest of a line of `option tcplog`. */
const CONNECTION = /[^ ]+ -?\d+\/-?\d+\/\+?\d+ \+?\d+ [A-Za-z-]{2} /y;
/** `option httpslog` ends with the name that the client asked for, its protocol and its cipher. */
const SERVER_NAME = / ([^ /]+)\/(?:TLS|SSL)v/;
/** HAProxy cuts a request line at 1,024 characters, and syslog may cut its closing quote off too. */
const LEAST_CUT_REQUEST = 500;
const NO_SIZE = new Malformed('was logged before its reply was sent, by "option logasap", so it has no size');
/** The fourth timer, which is the server's. The total includes HAProxy's queues, and the wait for the client. */
const SERVER_TIME: DurationField = { name: 'Tr', unit: 'milliseconds', isFixed: true };

/** `option httplog` and `option httpslog`. */
export const haproxy: TextFormat = {
  names: ['haproxy'],
  open: () => (line, isCut) => {
    START.lastIndex = 0;
    const start = START.exec(line);
    if (start === null) return undefined;
    REPLY.lastIndex = CONNECTION.lastIndex = START.lastIndex;
    const reply = REPLY.exec(line);
    // A failed handshake is logged as "frontend/1: message".
    if (reply === null) return start[0].endsWith(': ') || CONNECTION.test(line) ? MESSAGE : undefined;

    // Quotes in the captured headers and in the URL are written as #22.
    const [before, request, rest] = line.split('"', 3);
    if (request === undefined || (rest === undefined && (isCut || request.length < LEAST_CUT_REQUEST)))
      return CUT;
    const [, client, time] = start;
    const [, duration, status, isEarly, size] = reply;
    if (isEarly) return NO_SIZE;
    const { method, url } = parseRequestLine(request);
    return {
      format: 'haproxy',
      method,
      url,
      status: Math.max(0, Number(status)),
      sizeBytes: Number(size),
      time,
      client,
      site: capturedHostIn(before) || (rest ? siteOf(SERVER_NAME.exec(rest)?.[1] ?? '') : ''),
      duration,
      durationField: SERVER_TIME,
    };
  },
};

/** The latest that was found, since most lines have the same. */
const latest = { headers: '', host: '' };

/** It logs the site in the URL for HTTP/2 and 3. For HTTP/1 it does only with `capture request header Host`, as `{a|b}`. */
function capturedHostIn(fields: string): string {
  const opening = fields.indexOf('{');
  if (opening < 0) return '';
  const headers = fields.slice(opening + 1, fields.indexOf('}', opening));
  if (headers !== latest.headers) {
    latest.headers = headers;
    latest.host = siteOf(headers.split('|').find(isDomain) ?? '');
  }
  return latest.host;
}
