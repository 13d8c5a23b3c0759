import { withoutSpaces } from './request.ts';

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
