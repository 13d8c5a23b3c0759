import { isDeepStrictEqual } from 'node:util';
import { z } from 'zod';
import { descriptionOf } from './descriptions.ts';
import { isMapping, type Mapping, takes } from './fields.ts';
import { SHORTHANDS } from './overrides.ts';
import { topologySchema } from './schema.ts';
import { DIMENSIONS, patternOf } from './units.ts';

// The topology file's JSON Schema, read off the loader's own fields. It checks each key by itself, and leaves
// to the loader whether keys go together.

/** All that may be written at one place in a file. */
interface Place {
  /** JSON Schemas of single values. */
  forms: Mapping[];
  keys?: Record<string, Place>;
  items?: Place;
  /** More than one if it depends on another key. */
  defaults: unknown[];
}

/** What "npm run schema" writes to topology.schema.json. */
export function jsonSchema(): Mapping {
  const keys = placeOf(topologySchema).keys!;
  for (const [key, inner] of Object.entries(SHORTHANDS)) {
    const { forms, defaults } = keys[key].keys![inner];
    keys[key] = { ...keys[key], forms, defaults };
  }
  const definitions: Record<string, Mapping> = {};
  const { properties, ...mapping } = mappingSchema(keys, [], definitions);
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    $comment: 'Written by "npm run schema". Do not edit it.',
    title: 'Batonnet topology',
    ...mapping,
    type: 'object',
    properties: { ...(properties as Mapping), sweep: sweepSchema(definitions) },
    patternProperties: { '^x-': { description: 'Holds a YAML anchor, and has no other effect.' } },
    definitions: {
      ...definitions,
      ...Object.fromEntries(
        DIMENSIONS.map((kind) => [`${kind.name}Quantity`, { type: 'string', pattern: patternOf(kind) }]),
      ),
    },
  };
}

function placeOf(field: z.core.$ZodType): Place {
  const nothing: Place = { forms: [], defaults: [] };
  const taken = takes.get(field);
  if (taken && 'forms' in taken) return { ...nothing, forms: taken.forms };
  if (taken && 'either' in taken) return taken.either.map(placeOf).reduce(merged);
  if (taken) {
    const places = Object.entries(taken.keys).map(([key, inner]) => [key, placeOf(inner)] as const);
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
    forms: union(one.forms, other.forms),
    keys: (one.keys ?? other.keys) && keys,
    items: one.items ?? other.items,
    defaults: union(one.defaults, other.defaults),
  };
}

/** Each key's schema goes into `definitions` under its dotted path, where a sweep can refer to it too. */
function mappingSchema(
  keys: Record<string, Place>,
  path: string[],
  definitions: Record<string, Mapping>,
): Mapping {
  const properties: Mapping = {};
  for (const [key, place] of Object.entries(keys)) {
    const inner = [...path, key];
    const [usual, ...others] = place.defaults;
    definitions[inner.join('.')] = {
      description: descriptionOf(inner),
      ...(usual === undefined || isMapping(usual) || others.length > 0 ? {} : { default: usual }),
      ...valueSchema(place, inner, definitions),
    };
    properties[key] = referenceTo(inner.join('.'));
  }
  // The loader takes a key with nothing under it as an empty mapping.
  return { type: ['object', 'null'], properties, additionalProperties: false };
}

function valueSchema(
  { forms, keys, items }: Place,
  path: string[],
  definitions: Record<string, Mapping>,
): Mapping {
  const anyOf = [
    ...forms,
    ...(keys ? [mappingSchema(keys, path, definitions)] : []),
    ...(items
      ? [
          {
            type: 'array',
            minItems: path.length === 1 && path[0] !== 'backends' ? 0 : 1,
            items: valueSchema(items, path, definitions),
          },
        ]
      : []),
  ];
  // Editors ignore a description that stands beside a $ref.
  return anyOf.length === 1 && !('$ref' in anyOf[0]) ? anyOf[0] : { anyOf };
}

function sweepSchema(definitions: Record<string, Mapping>): Mapping {
  const listOf = (path: string): Mapping => ({
    type: 'array',
    minItems: 1,
    items: { anyOf: [referenceTo(path), { type: 'null' }] },
  });
  const paths = Object.keys(definitions).filter((path) => !path.startsWith('figures'));
  const inOneGroup = paths
    .filter((path) => ['backends', 'hosts', 'links'].includes(path.split('.')[0]))
    .map((path) => [`^${path.replace(/^\w+/, '$&.\\d+').replaceAll('.', '\\.')}$`, listOf(path)]);
  return {
    description: descriptionOf(['sweep']),
    type: ['object', 'null'],
    properties: Object.fromEntries(paths.map((path) => [path, listOf(path)])),
    patternProperties: {
      ...Object.fromEntries(inOneGroup),
      '^policy\\.options\\.': { type: 'array', minItems: 1 },
    },
    // Any other key has named cases.
    additionalProperties: { type: 'object', minProperties: 1, additionalProperties: { type: 'object' } },
  };
}

function referenceTo(path: string): Mapping {
  return { $ref: `#/definitions/${path}` };
}
