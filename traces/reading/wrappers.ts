import { stripVTControlCharacters } from 'node:util';
import { parseObject } from '../formats/json-object.ts';

// What syslog and containers put around a server's lines, and the messages that they put between them.

export const MOST_WRAPPERS = 4;
const ISO_TIME = String.raw`\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-][\d:]+)?`;
const SYSLOG_TIME = String.raw`[A-Za-z]{3} +\d{1,2} \d\d:\d\d:\d\d(?:\.\d+)?`;
const PREFIX = new RegExp(
  `^(?:${[
    String.raw`<\d+>1 (?:\S+ ){5}(?:-|(?:\[[^\]]*\])+) (?:\xef\xbb\xbf)?`, // RFC 5424
    String.raw`${ISO_TIME} std(?:out|err) [FP] `, // Kubernetes
    String.raw`(?:<\d+>)?(?:${SYSLOG_TIME}|${ISO_TIME}) (?:\S+ )?[^ :]+: +`, // RFC 3164, rsyslog and journalctl
    String.raw`<\d+>`, // a priority alone
    String.raw`[\w.-]+\[\d+\]: `, // a program and its process
    String.raw`[\w.@-]+ +\| ?`, // Docker Compose
    String.raw`\[[\w.-]+/[\w./-]+\] `, // kubectl logs --prefix
    String.raw`${ISO_TIME}\t[\w.-]+\t(?=\{)`, // Fluentd's files
    `${ISO_TIME} `, // docker logs --timestamps
    String.raw`[\d/ :.]+\t[A-Z]+\t[^{]*`, // Caddy's console format
  ].join('|')})`,
);
/** Where Docker, journald, log shippers and Google Cloud keep the line in their JSON. Elasticsearch puts that under `_source`. */
const JSON_KEYS = ['log', 'MESSAGE', 'message', 'textPayload', 'line'];

/** Lines that servers and tools are known to write, even if a request is quoted in them. */
const KNOWN_MESSAGE = new RegExp(
  `^(?:${[
    String.raw`\[\w{3} \w{3} +\d+ [\d:.]+ \d{4}\] \[|AH\d{5}: `, // Apache's error log
    String.raw`\d{4}/\d\d/\d\d [\d:.]+(?: \[\w+\]|(?: kid\d+)?\|)|nginx: `, // nginx's and Squid's
    String.raw`\[(?:NOTICE|WARNING|ALERT|INFO)\]|(?:Proxy|Server) \S+ (?:started|stopped|is )`, // HAProxy's
    String.raw`[\w./-]+\.(?:env)?sh: `, // a container's start-up scripts
    '==> .* <==$|-- ', // tail and journalctl
  ].join('|')})`,
);
const LIKE_A_REQUEST = /\b(?:GET|HEAD|POST)\b|HTTP\/\d|\[\d\d\/\w{3}\//;

/** The line, and then what is inside each of its wrappers. */
export function layersOf(line: string, mostWrappers = MOST_WRAPPERS): string[] {
  const layers = [line];
  while (layers.length <= mostWrappers) {
    const inner = unwrap(layers.at(-1)!);
    if (inner === undefined) break;
    layers.push(inner);
  }
  return layers;
}

/** The line without its outermost wrapper. Undefined if it has none. */
export function unwrap(line: string): string | undefined {
  const plain = line.includes('\x1b') ? stripVTControlCharacters(line) : line;
  if (plain !== line) return plain;
  const object = parseObject(line);
  const source = (object?._source ?? object) as typeof object;
  const inner = source && JSON_KEYS.map((key) => source[key]).find((value) => typeof value === 'string');
  if (inner !== undefined) return (inner as string).replace(/\r?\n$/, '');
  const prefix = PREFIX.exec(line);
  return prefix ? line.slice(prefix[0].length) : undefined;
}

/** Whether a line that no format reads is something other than a request, and so is no loss. */
export function isMessage(innermost: string, wasWrapped: boolean): boolean {
  if (KNOWN_MESSAGE.test(innermost)) return true;
  return (wasWrapped || parseObject(innermost) !== undefined) && !LIKE_A_REQUEST.test(innermost);
}

/** rsyslog can write one such line in place of several equal ones. */
export function isFolded(line: string): boolean {
  return line.endsWith(']') && /message repeated \d+ times: \[/.test(line);
}
