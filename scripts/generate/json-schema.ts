import type { Mapping } from '../../topologies/keys/fields.ts';
import { DIMENSIONS, patternOf } from '../../topologies/keys/units.ts';
import type { Place } from '../../topologies/loader/places.ts';
import type { Files } from './generator.ts';
import { fileKeys, fixedDefaultOf, helpOn } from './keys.ts';

// The topology file's JSON Schema, read off the loader's own fields. It checks each key by itself, and leaves
// to the loader whether keys go together.

/** Each key's schema, under its dotted path, where a sweep can refer to it too. */
const definitions: Record<string, Mapping> = {};
const { sweep, ...keys } = fileKeys;
const properties = propertiesOf(keys, []);
properties.sweep = sweepSchema();
for (const kind of DIMENSIONS)
  definitions[`${kind.name}Quantity`] = { type: 'string', pattern: patternOf(kind) };

export const files: Files = {
  'topology.schema.json': JSON.stringify({
    $schema: 'http://json-schema.org/draft-07/schema#',
    $comment: 'Written by "npm run generate". Do not edit it.',
    title: 'Batonnet topology',
    type: 'object',
    additionalProperties: false,
    properties,
    patternProperties: { '^x-': { description: 'Holds a YAML anchor, and has no other effect.' } },
    definitions,
  }),
};

/** Adds the keys to `definitions`, and gives a reference to each. */
function propertiesOf(keys: Record<string, Place>, path: string[]): Mapping {
  const properties: Mapping = {};
  for (const [key, place] of Object.entries(keys)) {
    const inner = [...path, key];
    definitions[inner.join('.')] = {
      description: descriptionOf(place),
      default: fixedDefaultOf(place),
      ...valueSchema(place, inner),
    };
    properties[key] = referenceTo(inner.join('.'));
  }
  return properties;
}

function valueSchema({ forms, keys, items }: Place, path: string[]): Mapping {
  const anyOf = [...forms];
  // The loader takes a key with nothing under it as an empty mapping.
  if (keys)
    anyOf.push({
      type: ['object', 'null'],
      properties: propertiesOf(keys, path),
      additionalProperties: false,
    });
  if (items) {
    const minItems = path.length === 1 && path[0] !== 'backends' ? 0 : 1;
    anyOf.push({ type: 'array', minItems, items: valueSchema(items, path) });
  }
  // Editors ignore a description that stands beside a $ref.
  return anyOf.length === 1 && !('$ref' in anyOf[0]) ? anyOf[0] : { anyOf };
}

function sweepSchema(): Mapping {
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
