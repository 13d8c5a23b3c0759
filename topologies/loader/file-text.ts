import { closeSync, openSync, readSync } from 'node:fs';
import { fileProblem, InputError } from '../../common/errors.ts';
import { formatBytes, MB } from '../../common/numbers.ts';
import { encodingOf } from '../../common/text.ts';

const LARGEST_FILE = MB;

/** What editors and web pages leave in a file, and the parser would misread or explain badly. Comments may have it. */
const UNUSABLE_TEXT: [RegExp, string][] = [
  [/\ufffd/, 'This is not UTF-8, and its code page cannot be known. Save the file as UTF-8.'],
  [/\0/, 'This is not text. Is it the topology file?'],
  [
    /(?<=^[^:]{0,200}:|^ {0,200})[\u00a0\u202f\u3000]/,
    'This is a no-break or a wide space. Type an ordinary space in its place.',
  ],
  [/(?<=(?:^|[:,[{-]) {0,200})[“”‘’]/, 'This is a typographic quote. Type a plain " in its place.'],
  [/^```/, 'This is a Markdown fence. Remove the line.'],
];

/** A topology file's text, in whichever encoding its first bytes show, with \n for every line end. */
export function readText(file: string): string {
  const bytes = readStart(file, LARGEST_FILE + 1);
  if (bytes.length > LARGEST_FILE)
    throw new InputError(
      `${file} is over the limit of ${formatBytes(LARGEST_FILE)}. Is it the topology file?`,
    );
  const encoding = encodingOf(bytes);
  if (encoding === 'utf-32') throw new InputError(`${file} is in UTF-32, or is not text. Save it as UTF-8.`);
  // YAML allows a lone carriage return as a line end, but the parser does not.
  const text = new TextDecoder(encoding).decode(bytes).replace(/\r{1,3}\n|\r/g, '\n');
  for (const [index, line] of text.split('\n').entries()) {
    const [beforeComment] = line.split(/(?:^|[ \t])#/, 1);
    const found = UNUSABLE_TEXT.find(([pattern]) => pattern.test(beforeComment));
    if (found)
      throw new InputError(`${file}:${index + 1}:${beforeComment.search(found[0]) + 1}  ${found[1]}`);
  }
  return text;
}

/** The file may be a huge log that was given by mistake. */
function readStart(file: string, mostBytes: number): Buffer {
  const bytes = Buffer.alloc(mostBytes);
  let fd: number | undefined;
  try {
    fd = openSync(file, 'r');
    let length = 0;
    for (let count = 1; count > 0; length += count)
      count = readSync(fd, bytes, length, mostBytes - length, null);
    return bytes.subarray(0, length);
  } catch (error) {
    throw new InputError(`Cannot read ${file}: ${fileProblem(error)}.`);
  } finally {
    if (fd !== undefined) closeSync(fd);
  }
}
