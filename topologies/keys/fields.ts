import { z } from 'zod';
import { formatNumber } from '../../common/numbers.ts';
import { suggest } from '../../common/suggest.ts';
import { listOf } from '../../common/text.ts';
import type { Reason, ReasonName } from '../rules/reasons.ts';
import { BadValue, type Dimension, inAnyCase, parseQuantity, show } from './units.ts';

// The building blocks of the schema. Each words its own errors, so that no user sees one of zod's.

export type Field<T> = z.ZodType<T, unknown>;
export type Mapping = Record<string, unknown>;

/** All that is known of one key. Validation, types, the JSON Schema, warnings and the manual come from it. */
export interface Key<Value extends z.ZodType = z.ZodType> {
  /** What it takes. `.prefault(…)` gives it a default, as a user would write it, and `.optional()` none. */
  field: Value;
  /** In Markdown. Links lead from docs/. */
  description: string;
  /** The default in words, where it is not one fixed value. */
  byDefault?: string;
  /** A link to the page that explains it. The manual's table then gives only this, in one row for all such keys. */
  see?: string;
  /** When writing it has no effect. A warning gives the first reason that holds. */
  unusedIf?: (ReasonName | Reason)[];
}
/** What only some keys have. */
export type More = Omit<Key, 'field' | 'description'>;
export type Keys = Record<string, Key>;
/** What some keys' fields give, by the keys' names. */
export type Values<Some extends Keys> = z.output<z.ZodObject<{ [Name in keyof Some]: Some[Name]['field'] }>>;

/** Reports a mistake at one key of a mapping, or with no key at the whole. It does not throw. */
export type Refuse<Some extends Keys> = (name: keyof Some | undefined, message: string) => never;

export interface Section<Some extends Keys> extends Field<Values<Some>> {
  /** Checks the keys against each other, and gives them the shape and the names that they have in a Topology. */
  resolve<T>(resolver: (values: Values<Some>, refuse: Refuse<Some>) => T): Field<T>;
}

/** What a field takes, for places.ts: single values, some keys, or what other fields take. */
export type Takes = { type: string; forms: Mapping[] } | { keys: Keys } | { either: z.core.$ZodType[] };
export const takes = new WeakMap<z.core.$ZodType, Takes>();

function taking<T>(what: Takes, parse: (value: unknown, context: z.RefinementCtx) => T): Field<T> {
  const made = z.unknown().transform(parse);
  takes.set(made, what);
  return made;
}

export function isMapping(value: unknown): value is Mapping {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

export function key<Value extends z.ZodType>(field: Value, description: string, more?: More): Key<Value> {
  return { field, description, ...more };
}

/** A single value. `type` says what it may be in TypeScript, and `forms` in JSON Schema. `parse` throws BadValue if it is wrong. */
export function field<T>(type: string, forms: Mapping[], parse: (value: unknown) => T): Field<T> {
  return taking({ type, forms }, (value, context) => {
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
export function section<Some extends Keys>(
  declared: Some,
  adviceOn?: (key: string) => string | undefined,
): Section<Some> {
  const keys = Object.keys(declared);
  const known = z.object(Object.fromEntries(keys.map((name) => [name, declared[name].field])));
  const mapping = taking({ keys: declared }, (written, context) => {
    const value = written ?? {};
    if (!isMapping(value)) {
      const message = `${show(value)} is not a mapping. Give it keys from: ${listOf(keys, 'and')}.`;
      context.addIssue({ code: 'custom', message });
      return z.NEVER;
    }
    for (const key of Object.keys(value).filter((key) => !keys.includes(key))) {
      const [outer, inner] = key.split('.');
      const isDotted = inner && keys.includes(outer) && !keys.includes(outer + inner);
      const advice = isDotted
        ? `Only sweep has dotted keys. Write ${outer}: { ${inner}: … }.`
        : (adviceOn?.(key) ?? suggest(key, keys));
      const message = `unknown key. ${advice}`;
      context.addIssue({ code: 'custom', path: [key], message, params: { part: 'key' } });
    }
    return parseWithin(known, value, context) as Values<Some>;
  });
  const resolve: Section<Some>['resolve'] = (resolver) =>
    mapping.transform((values, context) =>
      resolver(values, (name, message) => {
        context.addIssue({ code: 'custom', path: name === undefined ? [] : [name], message });
        return z.NEVER;
      }),
    );
  return Object.assign(mapping, { resolve });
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

/** A mapping whose keys depend on which of `words` its key `name` has. If on none, `fieldFor` gets undefined. */
export function dependingOnKey<T>(
  name: string,
  words: string[],
  fieldFor: (word?: string) => Field<T>,
): Field<T> {
  const fields = new Map([undefined, ...words].map((word) => [word, fieldFor(word)]));
  const samples = [...fields.keys()].map((word) => ({ [name]: word }));
  return depending(samples, (value) => fields.get(wordOf(isMapping(value) && value[name], words))!);
}

/** A list, which may be empty. `example` is one as a user would write it. */
export function list<T>(item: Field<T>, example: string): Field<T[]> {
  const notAList = field<T[]>('never', [], (value) => {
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
  return field(allowed.map((word) => `'${word}'`).join(' | '), formsOf(allowed), (value) => {
    const word = wordOf(value, allowed);
    if (word !== undefined) return word;
    throw new BadValue(`${show(value)} is not known. ${suggest(String(value), allowed)}`);
  });
}

/** The name of an entry in a table, such as that of the architectures. */
export function nameIn<Name extends string>(table: Record<Name, unknown>): Field<Name> {
  return choice(Object.keys(table) as Name[]);
}

/** A table's names, for a description. */
export function namesIn(table: object): string {
  return listOf(
    Object.keys(table).map((name) => `\`${name}\``),
    'or',
  );
}

export interface Range {
  least: number;
  most: number;
  whole?: boolean;
}

export function number(range: Range): Field<number> {
  return field('number', [formOf(range)], (value) => numberIn(range, value, ''));
}

export function count(least: number, most: number): Field<number> {
  return number({ least, most, whole: true });
}

/** A number, or one of some words. */
export function numberOr<const Word extends string>(
  words: Word | Word[],
  range: Range,
): Field<number | Word> {
  const allowed = [words].flat() as Word[];
  return field(
    ['number', ...allowed.map((word) => `'${word}'`)].join(' | '),
    [...formsOf(allowed), formOf(range)],
    (value) => wordOf(value, allowed) ?? numberIn(range, value, `${allowed.join(', ')} or `),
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
  return field(
    `Quantities['${dimension.name}']`,
    [{ $ref: `#/definitions/${dimension.name}Quantity` }, ...bareZero],
    (value) => {
      const amount = parseQuantity(value, dimension);
      if (amount >= parseQuantity(least, dimension) && amount <= parseQuantity(most, dimension))
        return amount;
      throw new BadValue(`${show(value)} is out of range. Write from ${least} to ${most}.`);
    },
  );
}

export function flag(): Field<boolean> {
  return field('boolean', [{ type: 'boolean' }], (value) => {
    if (typeof value === 'boolean') return value;
    throw new BadValue(`${show(value)} is not allowed. Write true or false.`);
  });
}

export function text(): Field<string> {
  return field('string', [{ type: 'string', minLength: 1 }, { type: 'number' }], (value) => {
    if (typeof value === 'number' || (typeof value === 'string' && value !== '')) return String(value);
    throw new BadValue(`${show(value)} is not allowed. Write some text.`);
  });
}

/** Text that fits a regular expression. `otherwise` follows the wrong value in the message. */
export function matching(pattern: string, otherwise: string): Field<string> {
  return field('string', [{ type: 'string', pattern }], (value) => {
    if (typeof value === 'string' && new RegExp(pattern).test(value)) return value;
    throw new BadValue(`${show(value)} ${otherwise}`);
  });
}
