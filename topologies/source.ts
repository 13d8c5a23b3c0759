import { readFileSync } from 'node:fs';
import { type Document, isAlias, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument } from 'yaml';
import { fileProblem, InputError, messageOf } from '../common/errors.ts';
import { encodingOf } from '../common/text.ts';
import { isMapping, type Mapping } from './fields.ts';

/** The keys and list positions that lead to a value. */
export type Path = readonly string[];

/** A topology as it was written, and the means to say where each part of it stands. */
export interface Source {
  data: Mapping;
  /** `file:line:column` of a value or of its key; of the nearest value around it, if it is not written. */
  placeOf(path: Path, part?: 'key' | 'value'): string;
}

const YAML_ADVICE: Record<string, string> = {
  DUPLICATE_KEY: 'This key is given twice. Keep one.',
  TAB_AS_INDENT: 'YAML does not allow tabs in indentation. Use spaces.',
  MULTIPLE_DOCS: 'A second YAML document starts here. Keep one topology in a file.',
  BLOCK_AS_IMPLICIT_KEY: 'A key cannot stand here. Check the indentation of this line and the next.',
};

/** What editors and web pages leave in a file, and the parser would misread or explain badly. Comments may have it. */
const UNUSABLE_TEXT: [RegExp, string][] = [
  [/(?<!#.*)\ufffd/, 'This is not UTF-8, and its code page cannot be known. Save the file as UTF-8.'],
  [/(?<=^[^#'"]*:|^\s*)\u00a0/, 'This is a no-break space. Type an ordinary space in its place.'],
  [/^```/, 'This is a Markdown fence. Remove the line.'],
];

export function readSource(file: string): Source {
  const lineCounter = new LineCounter();
  const document = parseDocument(readText(file), { lineCounter, prettyErrors: false, merge: true });
  const placeAt = (offset: number): string => {
    const { line, col } = lineCounter.linePos(offset);
    return `${file}:${line}:${col}`;
  };

  const [problem] = [...document.errors, ...document.warnings];
  if (problem) {
    const advice = YAML_ADVICE[problem.code] ?? `This is not valid YAML: ${problem.message}.`;
    throw new InputError(`${placeAt(problem.pos[0])}  ${advice}`);
  }
  const data = dataOf(document, file);
  if (!isMapping(data)) {
    const what = data === null ? 'is empty' : 'is not a mapping of keys, such as "policy: lard-r"';
    throw new InputError(`${file}:1:1  The file ${what}. "batonnet init" writes one to start from.`);
  }
  return { data, placeOf: (path, part = 'value') => placeAt(offsetOf(document, path, part)) };
}

/** A file that the user has named. */
export function readBytes(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw new InputError(`Cannot read ${file}: ${fileProblem(error)}.`);
  }
}

function readText(file: string): string {
  const bytes = readBytes(file);
  // YAML allows a lone carriage return as a line end, but the parser does not.
  const text = new TextDecoder(encodingOf(bytes)).decode(bytes).replace(/\r+\n?/g, '\n');
  for (const [index, line] of text.split('\n').entries()) {
    const [found] = UNUSABLE_TEXT.filter(([pattern]) => pattern.test(line));
    if (found) throw new InputError(`${file}:${index + 1}:${line.search(found[0]) + 1}  ${found[1]}`);
  }
  return text;
}

function dataOf(document: Document, file: string): unknown {
  try {
    return document.toJS();
  } catch (error) {
    throw new InputError(`${file}  This is not valid YAML: ${messageOf(error)}.`);
  }
}

function offsetOf(document: Document, path: Path, part: 'key' | 'value'): number {
  let node: unknown = document.contents;
  let offset = 0;
  const moveTo = (next: unknown): void => {
    if (isNode(next) && next.range) offset = next.range[0];
  };
  for (const [depth, step] of path.entries()) {
    if (isAlias(node)) node = node.resolve(document);
    if (isMap(node)) {
      const pair = node.items.find(({ key }) => isScalar(key) && String(key.value) === step);
      if (pair === undefined) break;
      moveTo(pair.key);
      node = pair.value;
      if (part === 'key' && depth === path.length - 1) break;
      // A block's own position is its first inner key, a line too far.
      if (isMap(node) && !node.flow) continue;
    } else if (isSeq(node)) node = node.items[Number(step)];
    else break;
    moveTo(node);
  }
  return offset;
}
