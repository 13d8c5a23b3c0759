import { type Field, field, list, matching, section, text } from './fields.ts';
import { link, linkKeys, resolveLink } from './link-schema.ts';
import type { OwnHost, Trunk } from '../topology.ts';
import { BadValue, show } from './units.ts';

// The keys that add a user's own hosts, switches and links.

/** A switch's name becomes part of a device's, which has 15 characters at most. */
export const ownName = matching(
  '^[a-z][a-z0-9-]{0,11}$',
  'is not allowed. Write up to 12 small letters, digits or -, with a letter first.',
);

const host: Field<OwnHost> = section({
  name: ownName,
  switch: ownName.optional(),
  link: link.optional(),
  internalLink: link.optional(),
  command: text().optional(),
}).transform((written) => ({ ...written, folder: '.' }));

const ends = field([{ type: 'array', items: { type: 'string' }, minItems: 2, maxItems: 2 }], (value) => {
  if (Array.isArray(value) && value.length === 2) return value.map(String) as [string, string];
  throw new BadValue(`${show(value)} is not allowed. Name two switches, such as [access, external].`);
});

const trunk: Field<Trunk> = section({ between: ends, ...linkKeys }).transform((written, context) => ({
  between: written.between,
  link: resolveLink(written, context),
}));

export const hosts = list(host, '[{ name: sink, command: iperf3 -s }]');
export const switches = list(ownName, '[access]');
export const links = list(trunk, '[{ between: [access, external], rate: 10Mbit }]');
