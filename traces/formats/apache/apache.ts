import { isEnvoyLine } from '../envoy.ts';
import { CUT, type LineParser, Malformed, type Reading, type TextFormat } from '../format.ts';
import { isEscaped, parseRequestLine } from '../request.ts';
import { extraFieldsParsers } from './extra-fields.ts';
import { formatOf, whoIn } from './fields.ts';
import { warnOfSize } from './places.ts';

const TIME_THEN_REQUEST = /\][ \t]+"/g;
/** %b writes a dash for a reply with no body. */
const STATUS_AND_SIZE = /"[ \t]+"?(\d{3}|-)"?[ \t]+"?(\d+|-)"?(?:([ \t]+")|(?=[ \t]|$))/y;
/** Nearly every line is like this, and one pattern reads it in half the time of the search that takes any line. */
const USUAL_LINE =
  /^(\w[\w.-]*) - [\w.-]+ \[([\w/: +-]+)\] "GET (\/[^ \t"]*) HTTP\/[\d.]+" (\d{3}) (\d+)( "|$)/;
/** As from `%I %O` or `%D %b`. */
const ANOTHER_NUMBER = /^[ \t]+\d+(?:[ \t]|$)/;
/** Another field in quotes stands first, or the quotes are doubled, as in a cell of a table. */
const QUOTED_BEFORE_REQUEST = /^(?:[^"]*" [^"]*)?"[A-Z]{3,7} /;
const TWO_LINES = new Malformed('runs into another line');

/**
 * `%h %l %u %t "%r" %>s %b`, the Common format. Combined adds the referrer and the agent, and vhost logs start
 * with the site. Servers add more anywhere, and the EPA's log of 1995 has only the client before the time.
 */
export const apache: TextFormat = {
  names: ['common', 'combined', 'vhost', 'vhost-common', 'vhost-combined', 'epa'],
  open(file) {
    let hadMoreFields = false;
    let isSizeSettled = file.options.format !== undefined;
    let withExtras: LineParser[] | undefined;
    return (line, isCut): Reading | undefined => {
      // The first lines are weighed only once the file may be in this format.
      if (withExtras === undefined && !/^\].*"[ \t]/.test(line.slice(line.indexOf(']')))) return undefined;
      for (const parse of (withExtras ??= extraFieldsParsers(file))) {
        const reading = parse(line, isCut);
        if (reading) return reading;
      }
      const usual = isCut ? null : USUAL_LINE.exec(line);
      if (usual) {
        hadMoreFields = usual[6] !== '';
        return {
          format: hadMoreFields ? 'combined' : 'common',
          method: 'GET',
          url: usual[3],
          status: Number(usual[4]),
          sizeBytes: Number(usual[5]),
          time: usual[2],
          client: usual[1],
          site: '',
        };
      }

      TIME_THEN_REQUEST.lastIndex = 0;
      if (!TIME_THEN_REQUEST.test(line)) return undefined;
      const requestStart = TIME_THEN_REQUEST.lastIndex;
      const timeEnd = line.lastIndexOf(']', requestStart);
      const timeStart = line.lastIndexOf('[', timeEnd);
      const reply = replyAfter(line, requestStart);
      if (timeStart < 1 || reply === undefined) return undefined;

      const [fields, status, size, referrer] = reply;
      const request = line.slice(requestStart, reply.index);
      const hasQuote = request.includes('"');
      if (hasQuote && request.includes('] "')) return TWO_LINES;
      if ((hasQuote && QUOTED_BEFORE_REQUEST.test(request)) || (size === '-' && isEnvoyLine(line)))
        return undefined;
      // If the line ends in its size and others do not, some digits may be missing.
      const hasMoreFields = reply.index + fields.length < line.length || referrer !== undefined;
      if (isCut && hadMoreFields && !hasMoreFields) return CUT;
      hadMoreFields = hasMoreFields;
      if (!isSizeSettled && ANOTHER_NUMBER.test(line.slice(reply.index + fields.length))) {
        isSizeSettled = true;
        warnOfSize(file, 0);
      }

      const { method, url } = parseRequestLine(request);
      const { client, site } = whoIn(line.slice(0, timeStart));
      return {
        format: formatOf(site, referrer !== undefined),
        method,
        url,
        status: Number(status) || 0,
        sizeBytes: Number(size) || 0,
        time: line.slice(timeStart + 1, timeEnd),
        client,
        site,
      };
    };
  },
};

/** Old servers did not escape quotes or backslashes, so it is the status that ends the request line. */
function replyAfter(line: string, from: number): RegExpExecArray | undefined {
  let afterBackslash: RegExpExecArray | undefined;
  for (let quote = line.indexOf('"', from); quote >= 0; quote = line.indexOf('"', quote + 1)) {
    STATUS_AND_SIZE.lastIndex = quote;
    const reply = STATUS_AND_SIZE.exec(line);
    if (reply === null) continue;
    if (!isEscaped(line, quote)) return reply;
    if (STATUS_AND_SIZE.lastIndex === line.length) afterBackslash = reply;
  }
  return afterBackslash;
}
