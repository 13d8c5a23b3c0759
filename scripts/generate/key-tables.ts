import type { Place } from '../../topologies/loader/places.ts';
import { type Files, pageWith } from './generator.ts';
import { fileKeys, fixedDefaultOf } from './keys.ts';

type NamedPlace = [name: string, place: Place];

// The manual's tables of keys.

const HOSTS = ['clients', 'frontend', 'dispatcher', 'backends'];

export const files: Files = pageWith('docs/topology.md', {
  'top-level keys': tableOf(Object.entries(fileKeys).filter(([name]) => !HOSTS.includes(name))),
  'keys of hosts': tableOf(HOSTS.flatMap((host) => keysOf(fileKeys[host], `${host}.`))),
  'keys of a link': tableOf(keysOf(fileKeys.clients.keys!.link)),
  'keys of your own host': tableOf(keysOf(fileKeys.hosts.items!)),
});

function keysOf({ keys }: Place, prefix = ''): NamedPlace[] {
  return Object.entries(keys!).map(([name, place]) => [prefix + name, place]);
}

/** Keys with the same default and meaning share a row. */
function tableOf(places: NamedPlace[]): string {
  const namesByCells = new Map<string, string[]>();
  for (const [name, place] of places) {
    const { see, description } = place.key!;
    const meaning = description.replace(/\.$/, '').replaceAll('(topology.md#', '(#');
    const cells = see ? `| See ${see}` : `${defaultOf(place)} | ${meaning}`;
    namesByCells.set(cells, [...(namesByCells.get(cells) ?? []), `\`${name}\``]);
  }
  const rows = [...namesByCells].map(([cells, names]) => `| ${names.join(', ')} | ${cells} |`);
  return ['| Key | Default | Meaning |', '| --- | --- | --- |', ...rows].join('\n');
}

function defaultOf(place: Place): string {
  if (place.key!.byDefault) return place.key!.byDefault;
  const usual = fixedDefaultOf(place);
  return usual === undefined || Array.isArray(usual) ? 'none' : `\`${usual}\``;
}
