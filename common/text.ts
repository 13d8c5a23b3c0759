export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32';

/** The encoding that a file's first bytes show: a byte-order mark, or the zero bytes of UTF-16 and UTF-32. */
export function encodingOf(start: Uint8Array): Encoding {
  const [first, second, third, fourth] = start;
  if ((first > 0 && third === 0 && fourth === 0) || (first === 0 && second === 0 && fourth > 0))
    return 'utf-32';
  if ((first === 0xff && second === 0xfe) || (first > 0 && second === 0)) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || (first === 0 && second > 0)) return 'utf-16be';
  return 'utf-8';
}

/** Control characters, those that break or reorder a line, and what UTF-8 or XML cannot hold. */
const UNPRINTABLE = /[\p{Cc}\p{Bidi_Control}\p{Zl}\p{Zp}\p{Cs}\ufffe\uffff]/gu;

/**
 * Users' text made safe for any output: such characters could move a terminal's cursor, reorder a line, or stop LaTeX.
 * Each is spelled out, as ESC is by \x1b. Line feeds and tabs stay. To do it twice changes nothing.
 */
export function printable(text: string): string {
  return text.replace(UNPRINTABLE, (char) => (char === '\n' || char === '\t' ? char : spelled(char)));
}

/** The same for a name, which must take one line and differ from every other, even from one that has \x1b typed in it. */
export function printableName(name: string): string {
  return name.replace(/\\(?=x[\da-f]{2}|u[\da-f]{4})/g, spelled).replace(UNPRINTABLE, spelled);
}

function spelled(char: string): string {
  return char.charCodeAt(0) > 0xff ? `\\u${hexOf(char, 4)}` : `\\x${hexOf(char, 2)}`;
}

function hexOf(char: string, digits: number): string {
  return char.charCodeAt(0).toString(16).padStart(digits, '0');
}

/** "a, b or c". */
export function listOf(words: readonly string[], conjunction: 'and' | 'or'): string {
  if (words.length < 2) return words.join('');
  return `${words.slice(0, -1).join(', ')} ${conjunction} ${words[words.length - 1]}`;
}

/** In lines of at most `width` characters, unless one word is longer. */
export function wrapped(text: string, width: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(' ')) {
    if (lines.length > 0 && lines.at(-1)!.length + 1 + word.length <= width)
      lines[lines.length - 1] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** Indented JSON. A list of numbers takes one line, since a distribution has hundreds. */
export function jsonOf(value: unknown): string {
  const onOneLine = (list: string): string => list.replace(/\s+/g, '').replaceAll(',', ', ');
  // JSON.stringify leaves some such characters as they are. Its own escape for them is read back as the same text.
  const escaped = (char: string): string => (char === '\n' ? char : `\\u${hexOf(char, 4)}`);
  const text = JSON.stringify(value, null, 2).replace(/\[\n[\s\d.,e+-]+\]/g, onOneLine);
  return `${text.replace(UNPRINTABLE, escaped)}\n`;
}
