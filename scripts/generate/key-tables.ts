import type { Place } from '../../topologies/loader/places.ts';
import { pageWith } from './generator.ts';
import { fileKeys, fixedDefaultOf } from './keys.ts';

type NamedPlace = [name: string, place: Place];

const HOSTS = ['clients', 'frontend', 'dispatcher', 'backends'];

/** docs/topology.md, with its tables of keys. */
export function keyTables(): string {
  const keys = fileKeys();
  const keysOfHost = (host: string): NamedPlace[] =>
    Object.entries(keys[host].keys!).map(([name, place]) => [`${host}.${name}`, place]);
  return pageWith('docs/topology.md', {
    'top-level keys': tableOf(Object.entries(keys).filter(([name]) => !HOSTS.includes(name))),
    'keys of hosts': tableOf(HOSTS.flatMap(keysOfHost)),
    'keys of a link': tableOf(Object.entries(keys.clients.keys!.link.keys!)),
    'keys of your own host': tableOf(Object.entries(keys.hosts.items!.keys!)),
  });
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
