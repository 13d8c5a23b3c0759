import { policyKinds } from '../../policies/registry.ts';
import { DIMENSIONS } from '../../topologies/keys/units.ts';
import type { Place } from '../../topologies/loader/places.ts';
import { headerFor } from './generator.ts';
import { capitalised, fileKeys, helpOn, memberOf } from './keys.ts';

const OPTION_NAMES = [...new Set(Object.values(policyKinds).flatMap(({ options }) => Object.keys(options)))];

// These types are looser than the keys, so that programs written for earlier releases still compile.
const ANY_TEXT = ['policy', 'policy.name', 'frontend.balance', 'workload.preset', 'figures.y'];
const MAY_BE_UNDEFINED = ['workload.columns', 'workload.timeFormat'];
/** They take any key, with any value. */
const OPEN_MAPPINGS = ['policy', 'hardware'];

/** The types of a topology as it is written. */
export function fileTypes(): string {
  const keys = fileKeys();
  const mappings = new Map<string, string>();
  const top = mappingOf(keys, [], mappings);
  const quantities = DIMENSIONS.map(({ name, units }) => {
    const zero = name.endsWith('Rate') ? '' : ' | 0';
    return `${name}: \`\${number}\${${unionOf(Object.keys(units))}}\`${zero};`;
  });
  return [
    `${headerFor('topologies/keys/')}/** A topology as a file has it, for programs that build one. */\nexport interface TopologyFile ${top}`,
    `interface Quantities {\n${quantities.join('\n')}}`,
    ...[...mappings].map(([body, name]) => `type ${name} = ${body};`),
    `export type PolicyOptionName = ${unionOf(OPTION_NAMES)};`,
    `/** Every key, by its dotted path. */\nexport type KeyPath = ${pathsIn(keys)
      .map((path) => `\`${path}\``)
      .join(' | ')};`,
  ].join('\n\n');
}

/** Each inner mapping goes into `mappings`, which gives the name of a type by its text. */
function mappingOf(keys: Record<string, Place>, path: string[], mappings: Map<string, string>): string {
  const isOpen = OPEN_MAPPINGS.includes(path.join('.'));
  const members = Object.entries(keys).map(([name, place]) => {
    const isUntyped = isOpen && (path[0] === 'hardware' ? name !== 'base' : OPTION_NAMES.includes(name));
    const type = isUntyped ? 'unknown' : typeOf(place, [...path, name], mappings);
    // The loader fills in the file's name.
    const isOptional = path.length === 0 || isOpen || place.key!.field.safeParse(undefined).success;
    return memberOf(name, type, isOptional, helpOn(place.key!));
  });
  return `{\n${members.join('')}${isOpen ? '[key: string]: unknown;' : ''}}`;
}

function typeOf({ types, keys, items }: Place, path: string[], mappings: Map<string, string>): string {
  const union = ANY_TEXT.includes(path.join('.')) ? ['string'] : [...types];
  if (keys) {
    const body = mappingOf(keys, path, mappings);
    const [long, short] = [path, path.slice(-1)].map((steps) => `${steps.map(capitalised).join('')}Keys`);
    if (!mappings.has(body)) mappings.set(body, [...mappings.values()].includes(short) ? long : short);
    union.push(mappings.get(body)!);
  }
  if (items) union.push(`(${typeOf(items, path, mappings)})[]`);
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
