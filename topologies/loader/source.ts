import { readFileSync } from 'node:fs';
import {
  type Document,
  isAlias,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  type Node,
  type Pair,
  parseDocument,
  visit,
  type YAMLMap,
} from 'yaml';
import { fileProblem, InputError, messageOf } from '../../common/errors.ts';
import { checkAliases } from './aliases.ts';
import { isMapping, type Mapping } from '../keys/fields.ts';
import { readText } from './file-text.ts';

/** The keys and list positions that lead to a value. */
export type Path = readonly string[];

/** A topology as it was written, and the means to say where each part of it stands. */
export interface Source {
  data: Mapping;
  /** Absent if a program has built it. */
  text?: string;
  /** `file:line:column` of a value or of its key; of the nearest value around it, if it is not written. */
  placeOf(path: Path, part?: 'key' | 'value'): string;
}

const YAML_ADVICE: Record<string, string> = {
  DUPLICATE_KEY: 'This key is given twice. Keep one.',
  TAB_AS_INDENT: 'YAML does not allow tabs in indentation. Use spaces.',
  MULTIPLE_DOCS: 'A second YAML document starts here. Keep one topology in a file.',
  BAD_DQ_ESCAPE: 'In double quotes a backslash starts an escape. Write a path with /, or in single quotes.',
  BLOCK_AS_IMPLICIT_KEY: 'A key cannot stand here. Check the indentation of this line and the next.',
};

export function readSource(file: string): Source {
  return parseSource(readText(file), file);
}

export function parseSource(text: string, file: string): Source {
  const lineCounter = new LineCounter();
  const document = parseDocument(text, { lineCounter, prettyErrors: false, merge: true });
  const placeAt = (offset: number): string => {
    const { line, col } = lineCounter.linePos(offset);
    return `${file}:${line}:${col}`;
  };

  const [problem] = [...document.errors, ...document.warnings];
  if (problem) {
    const advice = YAML_ADVICE[problem.code] ?? `This is not valid YAML: ${problem.message}.`;
    throw new InputError(`${placeAt(problem.pos[0])}  ${advice}`);
  }
  const refuse = (node: Node, why: string): never => {
    throw new InputError(`${placeAt(node.range![0])}  ${why}`);
  };
  checkAliases(document, refuse);
  visit(document, {
    Seq(_, list) {
      const written = text.slice(list.range![0], list.range![1]);
      if (
        list.flow &&
        list.items.every(isScalar) &&
        /\d,\d/.test(written) &&
        !/['"]/.test(written) &&
        written.includes(', ')
      )
        refuse(
          list,
          'A comma between two digits parts two values. Write a decimal point, or a space after each comma.',
        );
    },
  });
  const data = dataOf(document, file);
  if (!isMapping(data)) {
    const what = data === null ? 'is empty' : 'is not a mapping of keys, such as "policy: lard-r"';
    throw new InputError(`${file}:1:1  The file ${what}. "batonnet init" writes one to start from.`);
  }
  // As in Docker Compose, a key that starts with x- is only a place for anchors.
  for (const { key, value } of isMap(document.contents) ? document.contents.items : []) {
    if (isScalar(key) && String(key.value).startsWith('x-') && hasAnchor(value))
      delete data[String(key.value)];
  }
  return { data, text, placeOf: (path, part = 'value') => placeAt(offsetOf(document, path, part)) };
}

/** A file that the user has named. */
export function readBytes(file: string): Buffer {
  try {
    return readFileSync(file);
  } catch (error) {
    throw new InputError(`Cannot read ${file}: ${fileProblem(error)}.`);
  }
}

function dataOf(document: Document, file: string): unknown {
  try {
    return document.toJS({ maxAliasCount: -1 });
  } catch (error) {
    throw new InputError(`${file}  This is not valid YAML: ${messageOf(error)}.`);
  }
}

function hasAnchor(holder: unknown): boolean {
  let found = false;
  if (isNode(holder)) visit(holder, { Node: (_, node) => void (found ||= node.anchor !== undefined) });
  return found;
}

/** A key may come from another mapping, by `<<: *anchor`. */
function pairIn(map: YAMLMap, name: string, document: Document): Pair | undefined {
  const own = map.items.find(({ key }) => isScalar(key) && String(key.value) === name);
  const merged = map.items.find(({ key }) => isScalar(key) && key.source === '<<')?.value;
  if (own || merged === undefined) return own;
  for (const other of isSeq(merged) ? merged.items : [merged]) {
    const source = isAlias(other) ? other.resolve(document) : other;
    const pair = isMap(source) && pairIn(source, name, document);
    if (pair) return pair;
  }
  return undefined;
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
      const pair = pairIn(node, step, document);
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
