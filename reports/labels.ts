import { printableName } from '../common/text.ts';
import { isMapping } from '../topologies/keys/fields.ts';

/** A sweep value in a few words. */
export function labelOf(value: unknown): string {
  if (value === undefined) return '–';
  if (value === null) return 'none';
  if (Array.isArray(value)) return `[${value.map(labelOf).join('; ')}]`;
  if (!isMapping(value)) return printableName(String(value));
  const words = Object.entries(value).map(([key, inner]) =>
    key === 'name' ? labelOf(inner) : `${printableName(key)} ${labelOf(inner)}`,
  );
  return words.join(', ') || 'default';
}

/** A point, by its sweep values. Empty if there is no sweep. */
export function pointLabel(params: Record<string, unknown>): string {
  return Object.entries(params)
    .map(([key, value]) => `${printableName(key)}=${labelOf(value)}`)
    .join(' ');
}

/** A message about a point, which starts with the point if there is more than one. */
export function aboutPoint(params: Record<string, unknown>, message: string): string {
  return Object.keys(params).length > 0 ? `${pointLabel(params)}: ${message}` : message;
}
