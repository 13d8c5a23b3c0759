import { field, key, list, matching, section, text } from './fields.ts';
import { externalLink, link, linkKeys, resolveLink } from './link-schema.ts';
import { BadValue, show } from './units.ts';

// The keys that add a user's own hosts, switches and links.

/** A switch's name becomes part of a device's, which has 15 characters at most. */
const ownName = matching(
  '^[a-z][a-z0-9-]{0,11}$',
  'is not allowed. Write up to 12 small letters, digits or -, with a letter first.',
);

export const pluggedInto = key(ownName.optional(), 'Where it is plugged in.', { byDefault: '`external`' });

const host = section({
  name: key(
    ownName,
    'Up to 12 characters. It resolves inside the cluster, and works in `exec`, `shell`, `capture` and `faults`.',
  ),
  switch: pluggedInto,
  link: externalLink,
  internalLink: key(link.optional(), 'Adds an internal NIC. It may be `{}`.'),
  command: key(
    text().optional(),
    "Runs in `sh`, in the file's folder, once the cluster is up. If it fails, so does the run, with its last output. To keep its output, redirect that to a file.",
  ),
}).resolve((written) => ({
  ...written,
  /** Where the command runs. */
  folder: '.',
}));

const ends = field(
  '[string, string]',
  [{ type: 'array', items: { type: 'string' }, minItems: 2, maxItems: 2 }],
  (value) => {
    if (Array.isArray(value) && value.length === 2) return value.map(String) as [string, string];
    throw new BadValue(`${show(value)} is not allowed. Name two switches, such as [access, external].`);
  },
);

const trunk = section({
  between: key(ends, 'The two switches, such as `[access, external]`.'),
  ...linkKeys,
}).resolve(({ between, ...written }, refuse) => ({ between, link: resolveLink(written, refuse) }));

export const hosts = list(host, '[{ name: sink, command: iperf3 -s }]');
export const switches = list(ownName, '[access]');
export const links = list(trunk, '[{ between: [access, external], rate: 10Mbit }]');
