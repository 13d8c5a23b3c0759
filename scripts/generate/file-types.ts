import { policyKinds } from '../../policies/registry.ts';
import { DIMENSIONS } from '../../topologies/keys/units.ts';
import type { Place } from '../../topologies/loader/places.ts';
import { type Files, headerFor, memberOf } from './generator.ts';
import { capitalised, fileKeys, helpOn } from './keys.ts';

// The types of a topology as it is written.

const OPTION_NAMES = [...new Set(Object.values(policyKinds).flatMap(({ options }) => Object.keys(options)))];

// These types are looser than the keys, so that programs written for earlier releases still compile.
const ANY_TEXT = ['policy', 'policy.name', 'frontend.balance', 'workload.preset', 'figures.y'];
const MAY_BE_UNDEFINED = ['workload.columns', 'workload.timeFormat'];
/** They take any key, with any value. */
const OPEN_MAPPINGS = ['policy', 'hardware'];

/** The name of each inner mapping's type, by its text. */
const mappings = new Map<string, string>();
const top = mappingOf(fileKeys, []);
const quantities = DIMENSIONS.map(({ name, units }) => {
  const zero = name.endsWith('Rate') ? '' : ' | 0';
  return `${name}: \`\${number}\${${unionOf(Object.keys(units))}}\`${zero};`;
});
const keyPaths = pathsIn(fileKeys).map((path) => `\`${path}\``);

export const files: Files = {
  'topologies/file.generated.ts': [
    `${headerFor('topologies/keys/')}/** A topology as a file has it, for programs that build one. */\nexport interface TopologyFile ${top}`,
    `interface Quantities {\n${quantities.join('\n')}}`,
    ...[...mappings].map(([body, name]) => `type ${name} = ${body};`),
    `export type PolicyOptionName = ${unionOf(OPTION_NAMES)};`,
    `/** Every key, by its dotted path. */\nexport type KeyPath = ${keyPaths.join(' | ')};`,
  ].join('\n\n'),
};

function mappingOf(keys: Record<string, Place>, path: string[]): string {
  const isOpen = OPEN_MAPPINGS.includes(path.join('.'));
  const members = Object.entries(keys).map(([name, place]) => {
    const isUntyped = isOpen && (path[0] === 'hardware' ? name !== 'base' : OPTION_NAMES.includes(name));
    const type = isUntyped ? 'unknown' : typeOf(place, [...path, name]);
    // The loader fills in the file's name.
    const isOptional = path.length === 0 || isOpen || place.key!.field.safeParse(undefined).success;
    return memberOf(name, type, isOptional, helpOn(place.key!));
  });
  return `{\n${members.join('')}${isOpen ? '[key: string]: unknown;' : ''}}`;
}

function typeOf({ types, keys, items }: Place, path: string[]): string {
  const union = ANY_TEXT.includes(path.join('.')) ? ['string'] : [...types];
  if (keys) {
    const body = mappingOf(keys, path);
    const [long, short] = [path, path.slice(-1)].map((steps) => `${steps.map(capitalised).join('')}Keys`);
    if (!mappings.has(body)) mappings.set(body, [...mappings.values()].includes(short) ? long : short);
    union.push(mappings.get(body)!);
  }
  if (items) union.push(`(${typeOf(items, path)})[]`);
  if (MAY_BE_UNDEFINED.includes(path.join('.'))) union.push('undefined');
  return union.join(' | ');
}

function pathsIn(keys: Record<string, Place> = {}): string[] {
  return Object.entries(keys).flatMap(([name, place]) => {
    const inner = pathsIn(place.items ? { '${number}': place.items } : place.keys);
    return [name, ...inner.map((path) => `${name}.${path}`)];
  });
}

function unionOf(words: string[]): string {
  return words.map((word) => `'${word}'`).join(' | ');
}
