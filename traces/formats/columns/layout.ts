import { InputError } from '../../../common/errors.ts';
import { listOf } from '../../../common/text.ts';
import type { Role } from '../../specs.ts';
import { type ColumnNames, type FileContext, isEntry, type LogEntry, type Reading } from '../format.ts';
import type { Choice, Doubt } from './choice.ts';
import { hasRequestLines } from './choose.ts';
import { type Column, valueOf } from './column.ts';
import { type DurationColumn, durationColumnIn, type KnownDurations, withDuration } from './duration.ts';
import { OTHER_UNIT } from './names.ts';
import { type Positions, readRow } from './row.ts';

/** In microseconds, by what a column's name may end with. */
const TIME_UNITS: Record<string, number> = {
  ns: 1e-3,
  us: 1,
  µs: 1,
  ms: 1e3,
  msec: 1e3,
  milliseconds: 1e3,
  min: 6e7,
  minutes: 6e7,
  h: 36e8,
  hours: 36e8,
};

interface Watch {
  at: number;
  usual: string;
  doubt: Doubt;
}

/** Reads rows by a choice of columns, and tells the user what is doubtful or assumed. */
export class Layout {
  readonly positions: Positions = {};
  /** A row with fewer lacks something that is read. */
  readonly fewestCells: number;
  readonly names: ColumnNames;
  private readonly duration: DurationColumn | undefined;
  private watches: Watch[] = [];
  private isReported = false;

  constructor(
    private readonly choice: Choice,
    private readonly file: FileContext,
    knownDurations?: KnownDurations,
  ) {
    const { columns, taken } = choice;
    const used = Object.entries(taken).filter(([, column]) => column !== undefined);
    for (const [role, column] of used) this.positions[role as Role] = columns.indexOf(column);
    this.fewestCells = 1 + Math.max(...Object.values({ ...this.positions, duration: 0 }));
    const { objectSize, ...names } = Object.fromEntries(
      used.map(([role, column]) => [role, choice.nameOf(column)]),
    );
    this.names = {
      used: { ...names, ...(objectSize && { size: objectSize }) },
      unused: columns
        .filter((column) => !Object.values(taken).includes(column))
        .flatMap(({ name }) => name.text || []),
    };
    this.duration = durationColumnIn(
      columns.map(({ name }) => name.text),
      this.positions,
      file,
      knownDurations,
    );
  }

  /** Call it once the layout is known to be the file's. Throws if a column is not clear. */
  report(): this {
    if (this.isReported) return this;
    this.isReported = true;
    const { choice, file } = this;
    this.checkNames();
    const [, unit = ''] = /[([](\S+)[)\]]$/.exec(choice.taken.time?.name.text.toLowerCase() ?? '') ?? [];
    if (Object.hasOwn(TIME_UNITS, unit)) file.onTimeUnit(TIME_UNITS[unit]);
    this.reportAssumptions();
    for (const doubt of choice.doubts) {
      if (doubt.watch)
        this.watches.push({
          at: choice.columns.indexOf(doubt.watch.column),
          usual: doubt.watch.usual,
          doubt,
        });
      else this.warnOf(doubt);
    }
    return this;
  }

  read(format: string, cells: string[]): Reading {
    const reading = withDuration(readRow(format, cells, this.positions, this.names), cells, this.duration);
    if (this.watches.length > 0 && isEntry(reading)) this.watch(cells, reading);
    return reading;
  }

  /** A column may be the same in all the first rows, and differ much later. */
  private watch(cells: string[], { method, url }: LogEntry): void {
    for (const watch of this.watches) {
      const { at, usual, doubt } = watch;
      if (cells[at] === usual || method === '') continue;
      const value = valueOf(cells[at]);
      if (value === '' || value === usual || url.endsWith(`?${value}`)) continue;
      this.warnOf(doubt);
      this.watches = this.watches.filter((other) => other !== watch);
    }
  }

  private warnOf({ text, remedies }: Doubt): void {
    const [one, other] = remedies.map((pair) => (/^[\w.=@-]+$/.test(pair) ? pair : `"${pair}"`));
    this.file.warn(
      `${this.file.name} ${text}. Say which is right, with --columns or workload.columns: ${one} or ${other}.`,
    );
  }

  private checkNames(): void {
    const { choice, file } = this;
    const { columns: given = {}, defaultSizeBytes } = file.options;
    for (const [role, column] of Object.entries(choice.taken)) {
      const isTwin = (other: Column): boolean =>
        other !== column &&
        other.name.text !== '' &&
        other.name.text.toLowerCase() === column.name.text.toLowerCase();
      if (column && choice.columns.some(isTwin) && typeof given[role as Role] !== 'number') {
        const pair = `${{ request: 'url', objectSize: 'size' }[role] ?? role}=${choice.columns.indexOf(column) + 1}`;
        throw new InputError(
          `${file.name} has two columns named "${column.name.text}". Give the number of the right one, as in --columns ${pair} or workload.columns.`,
        );
      }
    }
    const mayLackSizes = defaultSizeBytes !== undefined || given.size === 'none';
    const sizes =
      choice.taken.size ?? choice.columns.find(({ name }) => !mayLackSizes && /size/i.test(name.text));
    if (sizes && OTHER_UNIT.test(sizes.name.text))
      throw new InputError(
        `${file.name} has its sizes in "${sizes.name.text}". Add a column that has them in bytes.`,
      );
  }

  private reportAssumptions(): void {
    const { choice, file } = this;
    const lacks = (role: Role): boolean => choice.taken[role] === undefined && choice.isOpen(role);
    const missing = [
      ...(lacks('method') && !hasRequestLines(choice) ? [['method', 'be a GET']] : []),
      ...(lacks('status') ? [['status', 'have status 200']] : []),
    ];
    // A cache's trace has neither.
    if (missing.length === 0 || choice.taken.url?.name.isOfObject) return;
    const [what, assumed] = [0, 1].map((part) => missing.map((pair) => pair[part]));
    file.warn(
      `${file.name} gives no ${listOf(what, 'or')}, so every request is taken to ${listOf(assumed, 'and')}. ` +
        `If that is right, say so with --columns ${what.map((role) => `${role}=none`).join(',')} or workload.columns.`,
    );
  }
}
