import type { DurationUnit, LogNeeds, LogOptions } from '../specs.ts';

/** One request, as a server logged it. What the log does not say is empty, or 0. */
export interface LogEntry {
  /** The name of the line's format. */
  format: string;
  /** Empty if the client sent no valid request line. */
  method: string;
  /** With its query. It is only ever compared with other URLs. */
  url: string;
  status: number;
  sizeBytes: number;
  /** As it is written, or in seconds. */
  time: string | number;
  client: string;
  /** The virtual host. */
  site: string;
  /** How many requests the line stands for, if that can be more than one. */
  repeats?: number;
  /** Where it was read from, in a format that names its fields. */
  columns?: ColumnNames;
  /** How long it took, as it is written, and the field that says so. */
  duration?: string;
  durationField?: DurationField;
}

export interface ColumnNames {
  /** By role. */
  used: Record<string, string>;
  unused: string[];
}

/** A field that holds how long a request took. */
export interface DurationField {
  name: string;
  /** Undefined if only the user can know it. */
  unit?: DurationUnit;
  /** Every server writes it in that unit, so the user's does not count. */
  isFixed?: boolean;
  /** Only its name hints at a duration, so it is not read. */
  isSuggestion?: boolean;
}

/** A line that is understood, but is no request. */
export class Skip {
  constructor(readonly reason: string) {}
}

/** A line that is in a format, but is damaged. The reason completes "This line …". */
export class Malformed {
  /** `isRequest` says that the line is surely one, and not some program's message. */
  constructor(
    readonly reason: string,
    readonly isRequest = false,
  ) {}
}

export const BLANK = new Skip('blank line');
export const HEADER = new Skip('header or comment');
export const MESSAGE = new Skip('other message');
export const CUT = new Malformed('is cut short');
/** The line may be the first of a row that has line ends in it. */
export const OPEN_QUOTE = new Malformed('has a quote that is not closed');
export const MOST_LINES_A_ROW = 20;

export type Reading = LogEntry | Skip | Malformed;

export function isEntry(reading: Reading | undefined): reading is LogEntry {
  return reading !== undefined && 'url' in reading;
}

/** Gives undefined if the line is not in its format. `isCut` says that the line has no line end. */
export type LineParser = (line: string, isCut?: boolean) => Reading | undefined;

/** What a format can know and say of one file. */
export interface FileContext {
  name: string;
  options: LogOptions;
  needs: LogNeeds;
  /** The first lines. */
  sample: string[];
  /** The same, each with what is inside its wrappers after it, such as the line without its syslog prefix. */
  layers(): string[][];
  warn(text: string): void;
  /** Hears the unit that the time column's name gives, in microseconds. */
  onTimeUnit(us: number): void;
}

export interface TextFormat {
  /** What `format` may call it. */
  names: string[];
  /** Its lines look like too many others to be known one by one, so a file has only this format, or none of it. */
  isWholeFile?: boolean;
  takesColumns?: boolean;
  /** Undefined if the file cannot be in this format. */
  open(file: FileContext): LineParser | undefined;
}

/** A binary format whose records are all of one length. */
export interface RecordFormat {
  names: string[];
  /** Undefined if the file, which starts so, is not in this format. */
  open(start: Buffer, isChosen: boolean): RecordLayout | undefined;
}

export interface RecordLayout {
  headerBytes: number;
  recordBytes: number;
  read(bytes: Buffer, at: number): Reading;
}

/** A trace of a cache has only objects. Each stands for a GET that succeeded. */
export function objectEntry(
  format: string,
  url: string,
  sizeBytes: number,
  time: LogEntry['time'],
): LogEntry {
  return { format, method: 'GET', url, status: 200, sizeBytes, time, client: '', site: '' };
}
