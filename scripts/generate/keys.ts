import { isMapping, type Key } from '../../topologies/keys/fields.ts';
import { topKeys } from '../../topologies/keys/schema.ts';
import { SHORTHANDS } from '../../topologies/loader/overrides.ts';
import { type Place, topologyPlace } from '../../topologies/loader/places.ts';

// What the generators share about a topology file's keys.

const sweepType = 'Record<string, unknown[] | Record<string, Record<string, unknown>>>';

/** The top-level keys as a user writes them. The loader expands shorthands and the sweep before it reads the rest. */
export const fileKeys: Record<string, Place> = {
  ...topologyPlace().keys,
  sweep: { key: topKeys.sweep, types: [sweepType], forms: [], defaults: [] },
};
for (const [name, innerName] of Object.entries(SHORTHANDS)) {
  const { key, keys } = fileKeys[name];
  const inner = keys![innerName];
  fileKeys[name] = { ...inner, keys, key: { ...key!, byDefault: inner.key!.byDefault } };
}

/** Undefined if the key has no default, or one that depends on another key. */
export function fixedDefaultOf({ defaults }: Place): unknown {
  return defaults.length === 1 && !isMapping(defaults[0]) ? defaults[0] : undefined;
}

/** In an editor, the manual's links would lead nowhere. */
export function withoutLinks(markdown: string): string {
  return markdown.replace(/\[([^\]]+)\]\(.+?\)/g, '$1');
}

/** What an editor shows for a key. */
export function helpOn({ description, byDefault }: Key): string {
  return withoutLinks(description) + (byDefault ? ` By default, ${byDefault}.` : '');
}

export function capitalised(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
