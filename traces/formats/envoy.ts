import { CUT, type DurationField, type TextFormat } from './format.ts';
import { clientOf, parseRequestLine, siteOf } from './request.ts';

const START = /\[(\d{4}-\d\d-\d\dT[\d:.]{8,20}(?:Z|[+-][\d:]{4,5}))\] "([^"]*)" (\d{1,3}) /;
/**
 * Flags, to which Istio adds details that differ between its releases. Then bytes in and out, the total duration, the
 * server's part of it, and the forwarded client.
 */
const REPLY = /(?:(?:"[^"]*"|[^" ]+) ){1,12}?\d+ (\d+) (?:\d+|-) (\d+|-) "([^"]*)" /y;
/** The agent, whose quotes are not escaped; the request's id, the site and the server. Istio adds a cluster and three addresses. */
const REST = /".{0,2000}?" "[^"]*" "([^"]*)" "[^"]*"(?: [^ ]+ [^ ]+ [^ ]+ ([^ ]+:\d+))?/y;
/** The server's time. The total includes Envoy's own, and the wait for the client. */
const SERVICE_TIME: DurationField = {
  name: 'x-envoy-upstream-service-time',
  unit: 'milliseconds',
  isFixed: true,
};

/** The default text formats of Envoy and of Istio. */
export const envoy: TextFormat = {
  names: ['envoy', 'istio'],
  open: () => (line, isCut) => {
    const [start, reply] = startOf(line) ?? [];
    if (start === undefined || reply === undefined) return undefined;
    REST.lastIndex = REPLY.lastIndex;
    const rest = REST.exec(line);
    if (rest === null) return isCut ? CUT : undefined;
    const [, time, request, status] = start;
    const [, size, duration, forwardedFor] = reply;
    const [, site, peer = ''] = rest;
    const { method, url } = parseRequestLine(request);
    return {
      format: 'envoy',
      method,
      url,
      status: Number(status),
      sizeBytes: Number(size),
      time,
      client: clientOf(forwardedFor) || clientOf(peer),
      site: siteOf(site),
      duration,
      durationField: SERVICE_TIME,
    };
  },
};

/** Its flags stand where Apache has the size, so it must not be read as Apache's. */
export function isEnvoyLine(line: string): boolean {
  return startOf(line) !== undefined;
}

function startOf(line: string): [RegExpExecArray, RegExpExecArray] | undefined {
  const start = START.exec(line);
  if (start === null) return undefined;
  REPLY.lastIndex = start.index + start[0].length;
  // In a Combined line with an ISO time, a number comes next.
  const reply = /\d/.test(line[REPLY.lastIndex]) ? null : REPLY.exec(line);
  return reply ? [start, reply] : undefined;
}
