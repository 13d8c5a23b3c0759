// The parts of a request that several formats write alike.

/** Nearly every request is like this, and one pattern reads it fastest. */
const USUAL_REQUEST = /^GET ([^ \t]+) HTTP\/\d\.\d$/;
const METHOD = /^[A-Za-z-]+ +(?=[^ ])/;
/** Servers log whatever the client wrote, such as HTTP/V1.0 or HTTP1.1, and a dash if it wrote nothing. */
const PROTOCOL = /^(?:HTTPS?(?:[/\d].*)?|h2c?|h3|quic|included|-)$/i;
const OTHER_PROTOCOL = /^[A-Z]+\/[Vv]?\d[\d.]*$/;
/** A broken client may run a header into its protocol, or its protocol into the URL. */
const BROKEN_PROTOCOL = / HTTP ?\/ ?v?\d|HTTP\/\d\.\d$/i;
const ABSOLUTE_URL = /^https?:\/\/(?:[^/?#]*@)?([^/?#]*)/i;
const NO_REQUEST = { method: '', url: '' };

/** Old clients sent no protocol, and old servers logged spaces in a URL as they came. */
export function parseRequestLine(line: string): { method: string; url: string } {
  const usual = USUAL_REQUEST.exec(line);
  if (usual) return { method: 'GET', url: usual[1] };
  const methodEnd = line.indexOf(' ');
  const start = METHOD.exec(line)?.[0].length ?? 0;
  if (start === 0) return NO_REQUEST;
  const method = line.slice(0, methodEnd);
  const url = withoutProtocol(line).slice(start);
  return url !== '' && method !== '-' ? { method, url } : NO_REQUEST;
}

export function withoutProtocol(line: string): string {
  const end = endOfText(line, line.length);
  const lastSpace = line.lastIndexOf(' ', end - 1);
  if (lastSpace >= 0 && isProtocol(line.slice(lastSpace + 1, end)))
    return line.slice(0, endOfText(line, lastSpace));
  return line.slice(0, endOfText(line, BROKEN_PROTOCOL.exec(line)?.index ?? end));
}

function isProtocol(word: string): boolean {
  return PROTOCOL.test(word) || OTHER_PROTOCOL.test(word);
}

/** Undefined unless the URL names its site. Its scheme is left out, as http and https forms of a file are one file. */
export function splitUrl(url: string): { site: string; path: string } | undefined {
  const start = ABSOLUTE_URL.exec(url);
  if (start === null) return undefined;
  const path = url.slice(start[0].length);
  return { site: siteOf(start[1]), path: path[0] === '/' ? path : `/${path}` };
}

/** Not `trim`, which takes the last byte of some UTF-8 letters for a space. */
export function withoutSpaces(text: string): string {
  let start = 0;
  while (text[start] === ' ' || text[start] === '\t') start++;
  return text.slice(start, endOfText(text, text.length));
}

function endOfText(text: string, from: number): number {
  let end = from;
  while (text[end - 1] === ' ' || text[end - 1] === '\t') end--;
  return end;
}

/** Whether an odd number of backslashes stands before this place. */
export function isEscaped(line: string, at: number): boolean {
  let start = at;
  while (line[start - 1] === '\\') start--;
  return (at - start) % 2 === 1;
}

/** Without its port, which changes with each connection. Of a list of proxies, the first is the client. */
export function clientOf(field: string): string {
  if (field === '-') return '';
  if (!/[:,[]/.test(field)) return field;
  return /^\[([^\]]*)\]|^([^:,]*)(?::\d+)?(?:,|$)|^([^,]*)/.exec(field)!.slice(1).join('');
}

/** Most lines name the same site as the one before. */
const latest = { field: '', site: '' };

export function siteOf(field: string): string {
  if (field !== latest.field) {
    latest.field = field;
    latest.site = field === '-' ? '' : field.toLowerCase().replace(/\.?(:80|:443)?$/, '');
  }
  return latest.site;
}
