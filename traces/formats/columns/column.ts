import { excerptOf, readable } from '../../input/lines.ts';
import { withoutSpaces } from '../request.ts';
import { Name, type Naming, wrapperOf } from './names.ts';
import type { NamedRole } from './vocabulary.ts';
import { isNothing, numberOf } from './values.ts';

/** Real logs have damaged rows and odd clients, so not every value need fit. */
export const MOST = 0.8;
/** A log may make up a key for each line, so only so many columns are remembered. */
const MOST_COLUMNS_KEPT = 10_000;

type Test = (value: string) => boolean;

/** A column's name, and what it holds in a file's first rows. */
export class Column {
  readonly name: Name;
  /** The values that are not empty. */
  readonly filled: string[];
  readonly distinct: Set<string>;
  private readonly namings = new Map<NamedRole, Naming>();
  private readonly shares = new Map<Test, number>();

  /** `values` has one for each row, and '' where the row has nothing. */
  constructor(
    name: string,
    readonly values: string[],
    wrapper = '',
  ) {
    this.name = new Name(name, wrapper);
    this.filled = values.filter((value) => value !== '');
    this.distinct = new Set(this.filled);
  }

  get isEmpty(): boolean {
    return this.filled.length === 0;
  }

  get varies(): boolean {
    return this.distinct.size > 1;
  }

  /** Its first two values, for a message. */
  get examples(): string {
    return [...this.distinct]
      .slice(0, 2)
      .map((value) => excerptOf(value, 40))
      .join(', ');
  }

  /** Whether its numbers rise, as times do. */
  get rises(): boolean {
    const numbers = this.filled.map(numberOf);
    const steps = numbers.slice(1).filter((number, at) => number >= numbers[at]);
    return this.varies && steps.length >= MOST * (numbers.length - 1);
  }

  namedAs(role: NamedRole): Naming {
    if (!this.namings.has(role)) this.namings.set(role, this.name.as(role));
    return this.namings.get(role)!;
  }

  /** Whether most of its values pass. */
  holds(test: Test): boolean {
    return this.shareOf(test) >= MOST;
  }

  shareOf(test: Test): number {
    if (!this.shares.has(test)) {
      const passing = new Set([...this.distinct].filter(test));
      this.shares.set(
        test,
        this.filled.filter((value) => passing.has(value)).length / (this.filled.length || 1),
      );
    }
    return this.shares.get(test)!;
  }

  /** For each value of the other column, the values that this one has in the same rows. */
  groupedBy(other: Column): Map<string, string[]> {
    const groups = new Map<string, string[]>();
    for (const [row, value] of this.values.entries()) {
      const key = other.values[row];
      if (value === '' || !key) continue;
      if (!groups.has(key)) groups.set(key, []);
      groups.get(key)!.push(value);
    }
    return groups;
  }

  /** When the other column repeats a value, how often this one repeats too, as a size does with its URL. NaN if it never does. */
  steadinessBy(other: Column): number {
    const repeats = [...this.groupedBy(other).values()].flatMap((values) =>
      values.slice(1).map((value, at) => value === values[at]),
    );
    return repeats.filter(Boolean).length / repeats.length;
  }
}

/** A row, and the names of its cells. */
export interface Row {
  header: string[];
  cells: string[];
}

/** A file's first rows, by column. The rows may differ in which columns they have, and in their order. */
export class Sample {
  private readonly values = new Map<string, string[]>();
  private readonly columns = new Map<string, Column>();
  private length = 0;
  private wrapper = '';

  constructor(rows: Row[]) {
    this.add(rows);
  }

  add(rows: Row[]): void {
    const first = this.length;
    this.length += rows.length;
    for (const values of this.values.values()) values.push(...rows.map(() => ''));
    for (const [row, { header, cells }] of rows.entries()) {
      for (const [at, key] of keysOf(header).entries()) {
        if (!this.values.has(key)) {
          if (this.values.size >= MOST_COLUMNS_KEPT) continue;
          this.values.set(key, Array<string>(this.length).fill(''));
        }
        this.values.get(key)![first + row] = valueOf(cells[at]);
      }
    }
    this.columns.clear();
    this.wrapper = wrapperOf([...this.values.keys()].map(readable));
  }

  get names(): string[] {
    return [...this.values.keys()];
  }

  has(name: string): boolean {
    return this.values.has(name);
  }

  /** A column that the first rows lack is empty. */
  columnsOf(header: string[]): Column[] {
    if (this.columns.size > 2 * MOST_COLUMNS_KEPT) this.columns.clear();
    return keysOf(header).map((key, at) => {
      if (!this.columns.has(key))
        this.columns.set(key, new Column(readable(header[at]), this.values.get(key) ?? [], this.wrapper));
      return this.columns.get(key)!;
    });
  }
}

export function valueOf(cell: string | undefined): string {
  const value = withoutSpaces(cell ?? '');
  return isNothing(value) ? '' : value;
}

/** Columns with one name, or none, are told apart by their places. */
function keysOf(header: string[]): string[] {
  const seen = new Set<string>();
  return header.map((name, at) => {
    const key = seen.has(name) ? `${name}\n${at}` : name;
    seen.add(name);
    return key;
  });
}
