import type { Role } from '../../specs.ts';
import type { Column } from './column.ts';
import { NAMED_ROLES } from './names.ts';
import { methodOf, statusOf } from './values.ts';
import type { NamedRole } from './vocabulary.ts';

/** A reason to check the choice. It completes "FILE …". */
export interface Doubt {
  role: Role;
  text: string;
  /** What settles it, as the user would write it after --columns. */
  remedies: string[];
  /** The doubt matters only once this column holds something other than its usual value. */
  watch?: { column: Column; usual: string };
}

/** Which column has which role, while that is being decided. */
export class Choice {
  readonly taken: Partial<Record<NamedRole | 'duration', Column>> = {};
  readonly doubts: Doubt[] = [];

  /** `settled` are the roles that the user has given a column, or `none`. */
  constructor(
    readonly columns: Column[],
    private readonly settled: Set<string>,
  ) {}

  isOpen(role: Role): boolean {
    return !this.settled.has(role);
  }

  /** Whether a row of the sample is a GET with status 200, as far as the columns that are taken show. */
  isReplayed(row: number): boolean {
    const { request, method, status } = this.taken;
    const written = request?.values[row]?.split(' ', 1)[0] || (method?.values[row] ?? 'GET');
    return methodOf(written) === 'GET' && statusOf(status?.values[row] ?? '200') === 200;
  }

  /** The columns that are still free, and whose names allow this role. The best name is first. */
  candidatesFor(role: NamedRole): Column[] {
    const taken = Object.values(this.taken);
    const isForOther = (column: Column): boolean =>
      column.namedAs(role).grade === 'silent' && NAMED_ROLES.some((other) => column.namedAs(other).isWhole);
    return this.columns
      .filter(
        (column) =>
          !taken.includes(column) && column.namedAs(role).grade !== 'against' && !isForOther(column),
      )
      .sort((a, b) => a.namedAs(role).rank - b.namedAs(role).rank);
  }

  /** Those whose names speak for this role. */
  namedFor(role: NamedRole): Column[] {
    return this.candidatesFor(role).filter((column) => column.namedAs(role).grade !== 'silent');
  }

  /**
   * The column with the best name whose values fit. Failing that, one with a usual name: if it is empty it may fill
   * later, and if its values are wrong, the rows' own errors will say so.
   */
  bestFor(role: NamedRole, fits: (column: Column) => boolean): Column | undefined {
    const named = this.namedFor(role);
    return (
      named.find(fits) ??
      named.find((column) => column.isEmpty && column.namedAs(role).grade === 'usual') ??
      named.find((column) => column.namedAs(role).isWhole)
    );
  }

  /** For a column that was taken with too little to go on. */
  doubtTaken(role: Role, column: Column, what: string, watch?: Doubt['watch']): void {
    this.doubts.push({
      role,
      text: `has ${this.described(column)}, which is taken for ${what} by its looks alone`,
      remedies: [this.pair(role, column), `${role}=${role === 'url' || role === 'size' ? 'NAME' : 'none'}`],
      watch,
    });
  }

  /** For a column that was left out, and would give other requests. */
  doubtUnused(role: Role, column: Column, what: string, watch?: Doubt['watch']): void {
    const taken = this.taken[role];
    this.doubts.push({
      role,
      text: `has ${this.described(column)}, which may be ${what}, but ${taken ? `${this.label(taken)} is read instead` : 'is not read'}`,
      remedies: [this.pair(role, column), taken ? this.pair(role, taken) : `${role}=none`],
      watch,
    });
  }

  /** A column with no name goes by its number. */
  nameOf(column: Column): string {
    return column.name.text || `column ${this.columns.indexOf(column) + 1}`;
  }

  label(column: Column): string {
    return column.name.text ? `"${column.name.text}"` : this.nameOf(column);
  }

  pair(role: Role, column: Column): string {
    return `${role}=${column.name.text || this.columns.indexOf(column) + 1}`;
  }

  private described(column: Column): string {
    if (column.isEmpty) return this.label(column);
    return `${this.label(column)} (${column.examples}${column.distinct.size > 2 ? ', …' : ''})`;
  }
}

/** A watch for any value but the column's first. */
export function onceItVaries(column: Column): Doubt['watch'] {
  return { column, usual: column.filled[0] ?? '' };
}
