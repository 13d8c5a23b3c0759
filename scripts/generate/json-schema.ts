import type { Mapping } from '../../topologies/keys/fields.ts';
import { DIMENSIONS, patternOf } from '../../topologies/keys/units.ts';
import type { Place } from '../../topologies/loader/places.ts';
import { fileKeys, fixedDefaultOf, helpOn } from './keys.ts';

// The topology file's JSON Schema, read off the loader's own fields. It checks each key by itself, and leaves
// to the loader whether keys go together.

export function jsonSchema(): Mapping {
  const { sweep, ...keys } = fileKeys();
  const definitions: Record<string, Mapping> = {};
  const { properties, ...mapping } = mappingSchema(keys, [], definitions);
  return {
    $schema: 'http://json-schema.org/draft-07/schema#',
    $comment: 'Written by "npm run generate". Do not edit it.',
    title: 'Batonnet topology',
    ...mapping,
    type: 'object',
    properties: { ...(properties as Mapping), sweep: sweepSchema(sweep, definitions) },
    patternProperties: { '^x-': { description: 'Holds a YAML anchor, and has no other effect.' } },
    definitions: {
      ...definitions,
      ...Object.fromEntries(
        DIMENSIONS.map((kind) => [`${kind.name}Quantity`, { type: 'string', pattern: patternOf(kind) }]),
      ),
    },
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
    definitions[inner.join('.')] = {
      description: descriptionOf(place),
      default: fixedDefaultOf(place),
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

function sweepSchema(sweep: Place, definitions: Record<string, Mapping>): Mapping {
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
    description: descriptionOf(sweep),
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

/** JSON Schema has no Markdown. */
function descriptionOf({ key }: Place): string {
  return helpOn(key!).replaceAll('`', '');
}

function referenceTo(path: string): Mapping {
  return { $ref: `#/definitions/${path}` };
}
