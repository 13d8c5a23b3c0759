import { MB } from '../../common/numbers.ts';
import {
  BLANK,
  CUT,
  Malformed,
  type FileContext,
  HEADER,
  isEntry,
  type LineParser,
  MESSAGE,
  MOST_LINES_A_ROW,
  OPEN_QUOTE,
  type Reading,
  Skip,
  type TextFormat,
} from '../formats/format.ts';
import { FIELDS } from '../formats/w3c.ts';
import type { Ledger } from './ledger.ts';
import { isFolded, isMessage, layersOf, MOST_WRAPPERS, unwrap } from './wrappers.ts';

/** The format is chosen from this much of a file's start. */
const SAMPLE_LINES = 1000;
const SAMPLE_BYTES = 4 * MB;
const REST_OF_ROW = new Skip('rest of a row');
const UNKNOWN = new Malformed('is in no format that is known');
const FOLDED = new Malformed('stands for several, which syslog has folded into one');

/** Finds a text file's format, and enters each of its lines in the ledger. */
export class TextReader {
  /** The one that read the latest line is first. A server's format can change within a file. */
  private parsers: LineParser[] | undefined;
  /** How many were around that line. Trying as many first spares each parser a try at each wrapper. */
  private latestWrappers = 0;
  private isWholeFile = false;
  private sampleBytes = 0;
  /** The lines so far of a row that has line ends in it. */
  private unfinished: string[] = [];

  constructor(
    private readonly formats: TextFormat[],
    private readonly file: FileContext,
    private readonly ledger: Ledger,
  ) {}

  read(line: string, isCut: boolean): void {
    if (this.parsers) return this.enter(line, isCut);
    this.sampleBytes += line.length;
    if (this.file.sample.push(line) === SAMPLE_LINES || this.sampleBytes > SAMPLE_BYTES || isCut)
      this.begin(isCut);
  }

  finish(): void {
    if (this.parsers === undefined) this.begin(false);
    while (this.unfinished.length > 0) this.giveUpRow();
  }

  private begin(endsCut: boolean): void {
    const { formats, file } = this;
    const lineByLine = (context: FileContext): LineParser[] =>
      formats.flatMap((format) => (format.isWholeFile ? [] : (format.open(context) ?? [])));
    this.parsers = lineByLine({ ...file, warn() {} });
    const isKnown = file.sample.some((line) => isEntry(this.parse(line, false)));

    let whole: LineParser | undefined;
    for (const format of formats) if (format.isWholeFile && !isKnown) whole ??= format.open(file);
    this.isWholeFile = whole !== undefined;
    this.parsers = whole ? [whole] : lineByLine(file);
    file.sample.forEach((line, index) => this.enter(line, endsCut && index === file.sample.length - 1));
  }

  private enter(line: string, isCut: boolean): void {
    const { unfinished, ledger } = this;
    if (unfinished.length === 0) {
      const reading = this.parse(line, isCut);
      return reading === OPEN_QUOTE ? void unfinished.push(line) : ledger.enter(reading, line);
    }
    unfinished.push(line);
    const reading = this.parse(unfinished.join('\n'), isCut);
    if (isEntry(reading)) {
      unfinished.forEach((part, index) => ledger.enter(index === 0 ? reading : REST_OF_ROW, part));
      this.unfinished = [];
    } else if (reading !== OPEN_QUOTE || unfinished.length === MOST_LINES_A_ROW) this.giveUpRow();
  }

  /** The quote was a stray one, so the lines after it are rows of their own. */
  private giveUpRow(): void {
    const [first, ...others] = this.unfinished;
    this.unfinished = [];
    this.ledger.enter(OPEN_QUOTE, first);
    for (const line of others) this.enter(line, false);
  }

  private parse(line: string, isCut: boolean): Reading {
    if (isFolded(line)) return FOLDED;
    const parsers = this.parsers!;
    let fault: Malformed | undefined;
    const likeLatest =
      this.latestWrappers > 0 && line[0] !== '{'
        ? layersOf(line, this.latestWrappers)[this.latestWrappers]
        : undefined;
    const entry = likeLatest === undefined ? undefined : parsers[0](likeLatest, isCut);
    if (isEntry(entry)) return entry;

    let text = line;
    for (let wrappers = 0; ; wrappers++) {
      for (let index = 0; index < parsers.length; index++) {
        const reading = parsers[index](text, isCut);
        if (reading instanceof Malformed) fault ??= reading;
        else if (reading !== undefined) {
          if (index > 0) parsers.unshift(...parsers.splice(index, 1));
          this.latestWrappers = wrappers;
          return reading;
        }
      }
      const inner = this.isWholeFile || wrappers === MOST_WRAPPERS ? undefined : unwrap(text);
      if (inner === undefined) break;
      text = inner;
    }
    if (/^[ \t\f]*$/.test(text)) return BLANK;
    if (text.startsWith('#') && !FIELDS.test(text)) return HEADER;
    if (!fault?.isRequest && isMessage(text, text !== line && !isCut)) return MESSAGE;
    return fault ?? (isCut ? CUT : UNKNOWN);
  }
}
