import { z } from 'zod';
import { InputError } from '../../common/errors.ts';
import { listOf } from '../../common/text.ts';
import { isMapping } from '../../topologies/keys/fields.ts';
import { show } from '../../topologies/keys/units.ts';
import { RESULTS_FORMAT } from '../format.ts';

// Saying where a stored file is damaged, and how.

export type Path = PropertyKey[];

export interface Damage {
  path: Path;
  /** Such as "it is missing". */
  problem: string;
}

export const RESTORE = 'Restore the file from a copy, or run the experiment again with --force.';

const KINDS: Record<string, string> = {
  number: 'a number',
  int: 'a whole number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list',
  tuple: 'a list',
  object: 'a mapping',
};

/** Throws for the first of the damages, if there is any. */
export function refuseDamaged(file: string, damages: Iterable<Damage>): void {
  const [first] = damages;
  if (first)
    throw new InputError(`${file} is damaged at ${first.path.join('.')}: ${first.problem}. ${RESTORE}`);
}

export function checkFormat(data: unknown, file: string): void {
  const { format } = (data ?? {}) as { format?: unknown };
  if (typeof format !== 'number' || !Number.isInteger(format) || format < 1)
    throw new InputError(
      `${file} does not hold Batonnet's results: its "format" is not ${RESULTS_FORMAT}. Give the folder that a run wrote.`,
    );
  if (format !== RESULTS_FORMAT)
    throw new InputError(
      `${file} has format ${format}, and this Batonnet reads ${RESULTS_FORMAT}. Use a newer one.`,
    );
}

/** Where a value is not as the schema has it. `path` leads to the value. */
export function damagesOf(value: unknown, schema: z.ZodType, path: Path = []): Damage[] {
  return (schema.safeParse(value, { reportInput: true }).error?.issues ?? []).map((issue) =>
    damageOf(issue, path),
  );
}

export function within(path: Path, damages: Iterable<Damage>): Damage[] {
  return [...damages].map((damage) => ({ ...damage, path: [...path, ...damage.path] }));
}

export function outOfRange(value: unknown, side: 'below' | 'above', bound: number | bigint): string {
  return `it is ${value}, and cannot be ${side} ${bound}`;
}

function damageOf(issue: z.core.$ZodIssue, outer: Path): Damage {
  const path = [...outer, ...issue.path];
  if (issue.code !== 'invalid_union' || issue.input === undefined) return { path, problem: problemOf(issue) };
  // Of the forms that a mapping may have, the one that was meant lacks no field, or else the fewest.
  const lacks = (issues: z.core.$ZodIssue[]): number =>
    isMapping(issue.input) ? issues.filter(({ input }) => input === undefined).length : 0;
  const [[nearest]] = issue.errors.toSorted((a, b) => lacks(a) - lacks(b) || a.length - b.length);
  return damageOf(nearest, path);
}

function problemOf(issue: z.core.$ZodIssue): string {
  const { input } = issue;
  if (issue.code === 'custom') return issue.message.replace(/\.$/, '');
  if (input === undefined) return 'it is missing';
  if (issue.code === 'invalid_type') return `it is not ${KINDS[issue.expected]}, but ${show(input)}`;
  if (issue.code === 'invalid_value')
    return `it is ${show(input)}, not ${listOf(issue.values.map(String), 'or')}`;
  if (Array.isArray(input)) return 'it has the wrong number of entries';
  if (issue.code === 'too_small') return outOfRange(input, 'below', issue.minimum);
  if (issue.code === 'too_big') return outOfRange(input, 'above', issue.maximum);
  return issue.message;
}
