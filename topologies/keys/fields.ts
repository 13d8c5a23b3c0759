import { z } from 'zod';
import { formatNumber } from '../../common/numbers.ts';
import { suggest } from '../../common/suggest.ts';
import { listOf } from '../../common/text.ts';
import { BadValue, type Dimension, inAnyCase, parseQuantity, show } from './units.ts';

// The building blocks of the schema. Each words its own errors, so that no user sees one of zod's.

export type Field<T> = z.ZodType<T, unknown>;
export type Mapping = Record<string, unknown>;

/** What a field takes, for places.ts: single values of some forms, some keys, or what other fields take. */
export type Takes = { forms: Mapping[] } | { keys: z.ZodRawShape } | { either: z.core.$ZodType[] };
export const takes = new WeakMap<z.core.$ZodType, Takes>();

function taking<T>(what: Takes, parse: (value: unknown, context: z.RefinementCtx) => T): Field<T> {
  const made = z.unknown().transform(parse);
  takes.set(made, what);
  return made;
}

export function isMapping(value: unknown): value is Mapping {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Reports mistakes at a key of the value that is being parsed, or with no key at the whole. It does not throw. */
export function refuserIn(context: z.RefinementCtx): (key: string | undefined, message: string) => never {
  return (key, message) => {
    context.addIssue({ code: 'custom', path: key === undefined ? [] : [key], message });
    return z.NEVER;
  };
}

/** A single value. `forms` are JSON Schemas of what it may be, and `parse` throws BadValue if it is wrong. */
export function field<T>(forms: Mapping[], parse: (value: unknown) => T): Field<T> {
  return taking({ forms }, (value, context) => {
    try {
      return parse(value);
    } catch (error) {
      if (!(error instanceof BadValue)) throw error;
      const message = value === undefined ? 'this key is missing, and has no default.' : error.message;
      context.addIssue({ code: 'custom', message });
      return z.NEVER;
    }
  });
}

/** A mapping with these keys and no others. `adviceOn` may know better what an unknown key was meant for. */
export function section<Shape extends z.ZodRawShape>(
  shape: Shape,
  adviceOn?: (key: string) => string | undefined,
): Field<z.output<z.ZodObject<Shape>>> {
  const keys = Object.keys(shape);
  const known = z.object(shape);
  return taking({ keys: shape }, (written, context) => {
    const value = written ?? {};
    if (!isMapping(value)) {
      const message = `${show(value)} is not a mapping. Give it keys from: ${listOf(keys, 'and')}.`;
      context.addIssue({ code: 'custom', message });
      return z.NEVER;
    }
    for (const key of Object.keys(value).filter((key) => !keys.includes(key))) {
      const [outer, inner] = key.split('.');
      const advice =
        inner && keys.includes(outer)
          ? `Only sweep has dotted keys. Write ${outer}: { ${inner}: … }.`
          : (adviceOn?.(key) ?? suggest(key, keys));
      const message = `unknown key. ${advice}`;
      context.addIssue({ code: 'custom', path: [key], message, params: { part: 'key' } });
    }
    return parseWithin(known, value, context);
  });
}

/**
 * A value whose schema depends on what was written, such as one group or a list of groups.
 * `samples` has a value for each schema that `choose` can give.
 */
export function depending<T>(samples: unknown[], choose: (value: unknown) => Field<T>): Field<T> {
  return taking({ either: samples.map(choose) }, (value, context) =>
    parseWithin(choose(value), value, context),
  );
}

/** A list, which may be empty. `example` is one as a user would write it. */
export function list<T>(item: Field<T>, example: string): Field<T[]> {
  const notAList = field<T[]>([], (value) => {
    throw new BadValue(`${show(value)} is not a list. Write, say, ${example}.`);
  });
  return depending([[]], (value) => (Array.isArray(value) ? z.array(item) : notAList));
}

function parseWithin<T>(schema: z.ZodType<T>, value: unknown, context: z.RefinementCtx): T {
  const result = schema.safeParse(value);
  if (result.success) return result.data;
  for (const issue of result.error.issues) context.addIssue({ ...issue });
  return z.NEVER;
}

/** A word as the manual spells it: `LARD/R` is `lard-r`. Undefined if it is none of the words. */
export function wordOf<Word extends string>(value: unknown, words: readonly Word[]): Word | undefined {
  const plain = (text: string): string => text.toLowerCase().replace(/[_/ ]/g, '-');
  return typeof value === 'string' ? words.find((word) => plain(word) === plain(value)) : undefined;
}

/** Editors offer the first form, and accept the second. */
function formsOf(words: string[]): Mapping[] {
  const spellings = words.map((word) => inAnyCase(word).replaceAll('.', '\\.').replace(/[-/]/g, '[-_/ ]'));
  return [{ enum: words }, { type: 'string', pattern: `^(${spellings.join('|')})$` }];
}

/** One of some words. */
export function choice<const Word extends string>(allowed: Word[]): Field<Word> {
  return field(formsOf(allowed), (value) => {
    const word = wordOf(value, allowed);
    if (word !== undefined) return word;
    throw new BadValue(`${show(value)} is not known. ${suggest(String(value), allowed)}`);
  });
}

export interface Range {
  least: number;
  most: number;
  whole?: boolean;
}

export function number(range: Range): Field<number> {
  return field([formOf(range)], (value) => numberIn(range, value, ''));
}

export function count(least: number, most: number): Field<number> {
  return number({ least, most, whole: true });
}

/** A number, or one word such as `auto`. */
export function numberOr<const Word extends string>(word: Word, range: Range): Field<number | Word> {
  return field(
    [...formsOf([word]), formOf(range)],
    (value) => wordOf(value, [word]) ?? numberIn(range, value, `${word} or `),
  );
}

function formOf({ least, most, whole }: Range): Mapping {
  return { type: whole ? 'integer' : 'number', minimum: least, maximum: most };
}

function numberIn({ least, most, whole }: Range, value: unknown, alternative: string): number {
  const isRightKind = typeof value === 'number' && (!whole || Number.isInteger(value));
  if (isRightKind && value >= least && value <= most) return value;
  const wanted = `${whole ? 'a whole' : 'a'} number from ${least} to ${most < 1 ? most : formatNumber(most)}`;
  const quotes = typeof value === 'string' && Number(value) >= least ? ', without quotes' : '';
  const marks = /^\d+([,_' ]\d+)+$/.test(String(value))
    ? ', with no marks between its digits but a decimal point'
    : '';
  throw new BadValue(`${show(value)} is not allowed. Write ${alternative}${wanted}${quotes}${marks}.`);
}

/** A number with a unit. The limits are written as a user would write them. */
export function quantity(dimension: Dimension, least: string, most: string): Field<number> {
  const bareZero = parseQuantity(least, dimension) === 0 ? [{ const: 0 }] : [];
  return field([{ $ref: `#/definitions/${dimension.name}Quantity` }, ...bareZero], (value) => {
    const amount = parseQuantity(value, dimension);
    if (amount >= parseQuantity(least, dimension) && amount <= parseQuantity(most, dimension)) return amount;
    throw new BadValue(`${show(value)} is out of range. Write from ${least} to ${most}.`);
  });
}

export function flag(): Field<boolean> {
  return field([{ type: 'boolean' }], (value) => {
    if (typeof value === 'boolean') return value;
    throw new BadValue(`${show(value)} is not allowed. Write true or false.`);
  });
}

export function text(): Field<string> {
  return field([{ type: 'string', minLength: 1 }, { type: 'number' }], (value) => {
    if (typeof value === 'number' || (typeof value === 'string' && value !== '')) return String(value);
    throw new BadValue(`${show(value)} is not allowed. Write some text.`);
  });
}

/** Text that fits a regular expression. `otherwise` follows the wrong value in the message. */
export function matching(pattern: string, otherwise: string): Field<string> {
  return field([{ type: 'string', pattern }], (value) => {
    if (typeof value === 'string' && new RegExp(pattern).test(value)) return value;
    throw new BadValue(`${show(value)} ${otherwise}`);
  });
}
