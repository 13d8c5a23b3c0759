import { GB, KB, MB } from '../common/numbers.ts';
import { suggest } from '../common/suggest.ts';

/** A value that cannot be used. The message says why; whoever catches it adds the place. */
export class BadValue extends Error {}

/** A kind of quantity: what each of its units is worth, and two units to show in an example. */
export interface Dimension {
  units: Record<string, number>;
  examples: string[];
}

export const BYTES: Dimension = { units: { B: 1, KB, MB, GB }, examples: ['MB', 'KB'] };
export const BITS_PER_SECOND: Dimension = {
  units: { bit: 1, kbit: 1e3, Mbit: 1e6, Gbit: 1e9 },
  examples: ['Mbit', 'kbit'],
};
export const MILLISECONDS: Dimension = {
  units: { us: 0.001, µs: 0.001, ms: 1, s: 1000, min: 60_000, h: 3_600_000 },
  examples: ['ms', 's'],
};
export const SHARE: Dimension = { units: { '%': 0.01 }, examples: ['%'] };
export const PER_SECOND: Dimension = { units: { '/s': 1, '/min': 1 / 60 }, examples: ['/s'] };

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?/.source;
const NUMBER_AND_UNIT = new RegExp(`^(-?${NUMBER}) ?([^\\d\\s.,].*)?$`);

/** A regular expression for a quantity as text. */
export function patternOf({ units }: Dimension): string {
  return `^(0|${NUMBER} ?(${Object.keys(units).join('|')}))$`;
}

/** Letter case counts: `Mb` could mean bits or bytes, and a guess would be wrong by a factor of 8. */
export function parseQuantity(value: unknown, { units, examples }: Dimension): number {
  const spelled = (number: string): string => examples.map((unit) => number + unit).join(' or ');
  const text = typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
  const [, number, unit] = NUMBER_AND_UNIT.exec(text) ?? [];
  if (number === undefined || !Number.isFinite(Number(number))) {
    throw new BadValue(`${show(value)} is not a number with a unit, such as ${spelled('10')}.`);
  }
  if (Number(number) < 0) throw new BadValue(`${show(value)} is negative. Write 0 or more.`);
  if (unit === undefined) {
    if (Number(number) === 0) return 0;
    throw new BadValue(`"${text}" needs a unit. Write ${spelled(number)}.`);
  }
  if (!Object.hasOwn(units, unit)) {
    throw new BadValue(`"${text}" has the unit "${unit}". ${suggest(unit, Object.keys(units))}`);
  }
  return Number(number) * units[unit];
}

/** A value as a message quotes it. */
export function show(value: unknown): string {
  if (value === null || value === undefined) return 'an empty value';
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' ? 'a mapping' : `"${String(value).slice(0, 80)}"`;
}
