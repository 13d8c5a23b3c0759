import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { type Key, type Mapping, takes } from '../keys/fields.ts';
import { topologySchema } from '../keys/schema.ts';
import type { Path } from './source.ts';

// What may be written where, read off the loader's own fields.

/** All that may be written at one place in a file. */
export interface Place {
  /** Absent at the top, and for a list's items. */
  key?: Key;
  /** Single values, as TypeScript types and as JSON Schemas. */
  types: string[];
  forms: Mapping[];
  keys?: Record<string, Place>;
  items?: Place;
  /** More than one if it depends on another key. */
  defaults: unknown[];
}

let top: Place | undefined;

/** The whole file. */
export function topologyPlace(): Place {
  return (top ??= placeOf(topologySchema));
}

function placeAt(path: Path): Place | undefined {
  return path.reduce<Place | undefined>(
    (outer, step) => (/^\d+$/.test(step) ? outer?.items : outer?.keys?.[step]),
    topologyPlace(),
  );
}

function placeOf(field: z.core.$ZodType): Place {
  const nothing: Place = { types: [], forms: [], defaults: [] };
  const taken = takes.get(field);
  if (taken && 'forms' in taken) return { ...nothing, types: [taken.type], forms: taken.forms };
  if (taken && 'either' in taken) return taken.either.map(placeOf).reduce(merged);
  if (taken) {
    const places = Object.entries(taken.keys).map(
      ([name, key]) => [name, { ...placeOf(key.field), key }] as const,
    );
    const usable = places.filter(([, { forms, keys, items }]) => forms.length > 0 || keys || items);
    return { ...nothing, keys: Object.fromEntries(usable) };
  }
  if (field instanceof z.ZodPrefault)
    return { ...placeOf(field.unwrap()), defaults: [field.def.defaultValue] };
  if (field instanceof z.ZodOptional) return placeOf(field.unwrap());
  if (field instanceof z.ZodPipe) return placeOf(field.in);
  if (field instanceof z.ZodArray) return { ...nothing, items: placeOf(field.element) };
  if (field instanceof z.ZodUndefined) return nothing;
  throw new Error(`A field of zod's type ${field._zod.def.type} has no JSON Schema. Make it with fields.ts.`);
}

function merged(one: Place, other: Place): Place {
  const union = <T>(some: T[], more: T[]): T[] => [
    ...some,
    ...more.filter((value) => !some.some((known) => isDeepStrictEqual(known, value))),
  ];
  const keys = { ...one.keys };
  for (const [key, place] of Object.entries(other.keys ?? {}))
    keys[key] = key in keys ? merged(keys[key], place) : place;
  return {
    key: one.key,
    types: union(one.types, other.types),
    forms: union(one.forms, other.forms),
    keys: (one.keys ?? other.keys) && keys,
    items: one.items ?? other.items,
    defaults: union(one.defaults, other.defaults),
  };
}

/**
 * The dotted paths that a user may have meant by `ending`, which is unknown under `parent`: `count` is deeper, at
 * `backends.count`. Those that lead through a list are given only if there are no others.
 */
export function deeperPaths(parent: Path, ending: Path): string[] {
  const place = placeAt(parent);
  // The same key in another letter case is likelier than any deeper one.
  if (Object.keys(place?.keys ?? {}).some((key) => key.toLowerCase() === ending[0].toLowerCase())) return [];
  const wanted = `.${ending.join('.')}`.toLowerCase();
  const found = (place ? pathsIn(place) : []).filter((path) => path.join('.').toLowerCase().endsWith(wanted));
  const direct = found.filter((path) => !path.includes('0'));
  return (direct.length > 0 ? direct : found).map((path) => [...parent, ...path].join('.'));
}

function pathsIn({ keys, items }: Place): Path[] {
  return Object.entries(keys ?? (items ? { 0: items } : {})).flatMap(([key, inner]) => [
    [key],
    ...pathsIn(inner).map((path) => [key, ...path]),
  ]);
}
