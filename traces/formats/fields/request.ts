// The parts of a request that several formats write alike.

const METHOD = /^[A-Za-z-]+ +(?=[^ ])/;
const PROTOCOL = /^HTTP\/[\d.]+$/i;
const NO_REQUEST = { method: '', url: '' };

/** Old clients sent no protocol, and old servers logged spaces in a URL as they came. */
export function parseRequestLine(line: string): { method: string; url: string } {
  const methodEnd = line.indexOf(' ');
  let start = methodEnd + 1;
  if (!line.startsWith('GET /')) start = METHOD.exec(line)?.[0].length ?? 0;
  if (start === 0) return NO_REQUEST;
  let end = endOfText(line, line.length);
  const lastSpace = line.lastIndexOf(' ', end - 1);
  if (PROTOCOL.test(line.slice(lastSpace + 1, end))) end = endOfText(line, lastSpace);
  const method = line.slice(0, methodEnd);
  return end > start && method !== '-' ? { method, url: line.slice(start, end) } : NO_REQUEST;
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
  return /^\[([^\]]*)\]|^([^:,]*)(?::\d+)?(?:,|$)|^([^,]*)/.exec(field)!.slice(1).join('');
}

export function siteOf(field: string): string {
  return field === '-' ? '' : field.toLowerCase().replace(/:(80|443)$/, '');
}
