import { InputError } from '../../common/errors.ts';
import { formatBytes } from '../../common/numbers.ts';
import { LONGEST_LINE } from '../limits.ts';
import type { Bytes } from './bytes.ts';
import { decoderFor, type LineListener } from './lines.ts';

// JSON whose objects are not one to a line. It is split as it streams in, since an export may be larger than memory.

const START = /^(?:\xef\xbb\xbf)?\s*/;
/** Where exports and search results keep their list of objects. */
const LIST_KEY =
  /"(records|entries|hits|data|logs|events|logEvents|items|results?|value|rows|requests)"\s*:\s*\[\s*\{/i;
const REQUEST_KEY = /"[^"]{0,40}(url|uri|path|request|method)"\s*:\s*"/i;
/** The start of an object that goes on in the next line. */
const INDENTED = /^(?:\{[^\r\n]*[[{]|\{|\{[^\r\n]*[^}],(?=[ \t\r]*\n\s*"))[ \t]*[\r\n]/;
const MARK = /["{}[\],\n]/g;
const STRING_END = /["\\\n]/g;

/** Where a file's objects are. With neither field, they follow one another. */
export interface JsonList {
  isList?: boolean;
  /** The list is inside an object, under this key. */
  key?: string;
}

/** Undefined if the file is not JSON, or has one object on each line. */
export function jsonListIn({ start }: Bytes, name: string): JsonList | undefined {
  const text = decoderFor(start, name)(start).replace(START, '');
  if (/^\[\s*(\{|\]\s*$)/.test(text)) return { isList: true };
  if (text[0] !== '{') return undefined;
  const isIndented = INDENTED.test(text);
  const list = LIST_KEY.exec(isIndented ? text : text.split('\n', 1)[0]);
  // A request's own object may have a list in it too.
  if (list && !REQUEST_KEY.test(text.slice(0, list.index)) && !isRequest(text))
    return { isList: true, key: list[1] };
  return isIndented ? {} : undefined;
}

/** Whether the first line is an object with a request among its own keys. */
function isRequest(text: string): boolean {
  try {
    const withoutLists = (_: string, value: unknown): unknown => (Array.isArray(value) ? undefined : value);
    return REQUEST_KEY.test(JSON.stringify(JSON.parse(text.split('\n', 1)[0]), withoutLists));
  } catch {
    return false;
  }
}

/** Gives each object as if it were a line. Returns whether the file ends where its JSON does. */
export async function readJsonList(
  bytes: Bytes,
  name: string,
  list: JsonList,
  onObject: LineListener,
): Promise<boolean> {
  const decode = decoderFor(bytes.start, name);
  const splitter = new Splitter(name, list, onObject);
  for await (const chunk of bytes.chunks) splitter.add(decode(chunk));
  return splitter.finish();
}

class Splitter {
  /** What has been read and not yet given, and how far it has been looked at. */
  private text = '';
  private at = 0;
  private line = 1;
  private depth = 0;
  private latestString = '';
  /** The depth of the objects, while the text is among them, and where the current one starts. */
  private objectsDepth: number | undefined;
  private start = 0;

  constructor(
    private readonly name: string,
    private readonly list: JsonList,
    private readonly onObject: LineListener,
  ) {
    if (!list.isList) this.objectsDepth = 0;
  }

  add(more: string): void {
    const done = this.objectsDepth === undefined ? this.at : this.start;
    this.text = this.text.slice(done) + more;
    this.at -= done;
    this.start = 0;
    while (this.step());
    const held = this.text.length - (this.objectsDepth === undefined ? this.at : this.start);
    if (held > LONGEST_LINE)
      throw this.damaged(
        `has an object of more than ${formatBytes(LONGEST_LINE)}, or lacks a closing bracket`,
      );
  }

  finish(): boolean {
    if (this.objectsDepth !== undefined) this.give(this.text.length, true);
    return this.depth === 0;
  }

  /** Goes past the next mark. False if more text is needed. */
  private step(): boolean {
    MARK.lastIndex = this.at;
    if (!MARK.test(this.text)) {
      this.at = this.text.length;
      return false;
    }
    const at = MARK.lastIndex - 1;
    const mark = this.text[at];
    if (mark === '"') return this.skipString(at);
    this.at = at + 1;
    const isBetweenObjects = this.depth === this.objectsDepth;
    if (mark === '\n') this.line++;
    else if (mark === ',') {
      if (isBetweenObjects) this.give(at);
    } else if (mark === '{' || mark === '[') this.open(mark);
    else if (this.depth-- === 0) throw this.damaged(`has a ${mark} too many`);
    else if (isBetweenObjects) {
      this.give(at);
      this.objectsDepth = undefined;
    } else if (this.depth === this.objectsDepth) this.give(at + 1);
    return true;
  }

  private open(mark: string): void {
    const { key } = this.list;
    const isList = mark === '[' && (key === undefined ? this.depth === 0 : this.latestString === key);
    this.depth++;
    if (this.objectsDepth !== undefined) return;
    if (isList) [this.objectsDepth, this.start] = [this.depth, this.at];
    else if (key === undefined) throw this.damaged('has more after the end of its list');
  }

  private skipString(opening: number): boolean {
    const { text } = this;
    STRING_END.lastIndex = opening + 1;
    while (STRING_END.test(text)) {
      const mark = text[STRING_END.lastIndex - 1];
      if (mark === '\n') throw this.damaged('has a quote that is not closed');
      if (mark === '\\') STRING_END.lastIndex++;
      else {
        this.at = STRING_END.lastIndex;
        if (this.objectsDepth === undefined) this.latestString = text.slice(opening + 1, this.at - 1);
        return true;
      }
    }
    this.at = opening;
    return false;
  }

  private give(end: number, isCut = false): void {
    const object = this.text.slice(this.start, end).replace(START, '');
    this.start = this.at;
    if (object !== '') this.onObject(object, isCut);
  }

  private damaged(fault: string): InputError {
    return new InputError(`${this.name}:${this.line}  The JSON ${fault} here. Mend it, or export it again.`);
  }
}
