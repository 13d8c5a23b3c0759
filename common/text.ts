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

/** Users' text made safe for a terminal: control characters could move the cursor, change colours or reorder a line. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n\t]|\p{Bidi_Control}/gu, (char) => {
    const code = char.charCodeAt(0).toString(16);
    return code.length > 2 ? `\\u${code.padStart(4, '0')}` : `\\x${code.padStart(2, '0')}`;
  });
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
  return JSON.stringify(value, null, 2).replace(/\[\n[\s\d.,e+-]+\]/g, onOneLine) + '\n';
}
