import { GB, KB, MB, TB } from '../../common/numbers.ts';
import { suggest } from '../../common/suggest.ts';

/** A value that cannot be used. The message says why; whoever catches it adds the place. */
export class BadValue extends Error {}

/** A kind of quantity. */
export interface Dimension {
  name: string;
  /** What each unit is worth, and a pattern for its spellings, in any letter case. */
  units: Record<string, [worth: number, spellings: string]>;
  examples: string[];
  /** Spellings that could mean two things, in their exact letter case, and what to write in their place. */
  ambiguous?: { pattern: string; advice(number: string, unit: string): string };
}

const bytes = (letter: string, word: string): string => `${letter}(i?b?|bytes?)|${word}bytes?`;
const bits = (letter: string): string => `${letter}(bps|(bits?|b)(/s(ec)?)?)`;

export const BYTES: Dimension = {
  name: 'size',
  units: {
    B: [1, 'b|bytes?'],
    KB: [KB, bytes('k', 'kilo')],
    MB: [MB, bytes('m', 'mega')],
    GB: [GB, bytes('g', 'giga')],
    TB: [TB, bytes('t', 'tera')],
  },
  examples: ['MB', 'KB'],
  ambiguous: {
    pattern: '[KMGT]i?b',
    advice: (number, [prefix]) => `could be in bits or in bytes. For bytes, write ${number}${prefix}B.`,
  },
};
export const BITS_PER_SECOND: Dimension = {
  name: 'linkRate',
  units: { bit: [1, bits('')], kbit: [1e3, bits('k')], Mbit: [1e6, bits('m')], Gbit: [1e9, bits('g')] },
  examples: ['Mbit', 'kbit'],
  ambiguous: {
    pattern: '[kKmMgG]?B([pP][sS]|/[sS]([eE][cC])?)?',
    advice(number, [letter]) {
      const unit = `${{ k: 'k', m: 'M', g: 'G' }[letter.toLowerCase()] ?? ''}bit`;
      return `could be in bits or in bytes. Write ${number}${unit} for bits, or ${8 * Number(number)}${unit} for bytes.`;
    },
  },
};
const bytesASecond = (letter: string): string => `${letter}i?b(/s(ec)?)?`;
export const BYTES_PER_SECOND: Dimension = {
  name: 'diskRate',
  units: {
    'KB/s': [KB, bytesASecond('k')],
    'MB/s': [MB, bytesASecond('m')],
    'GB/s': [GB, bytesASecond('g')],
    Mbit: [1e6 / 8, 'mbits?(/s(ec)?)?|mbps'],
    Gbit: [1e9 / 8, 'gbits?(/s(ec)?)?|gbps'],
  },
  examples: ['MB/s'],
  ambiguous: {
    pattern: '[kKMG]i?b(/s(ec)?)?|[MG]Bps',
    advice: (number, [prefix]) =>
      `could be in bits or in bytes. For bytes, write ${number}${prefix.toUpperCase()}B/s.`,
  },
};
export const MILLISECONDS: Dimension = {
  name: 'time',
  units: {
    us: [0.001, '(u|µ|μ)s(ecs?)?|microseconds?'],
    ms: [1, 'ms(ecs?)?|milliseconds?'],
    s: [1000, 's|secs?|seconds?'],
    min: [60_000, 'mins?|minutes?'],
    h: [3_600_000, 'h|hrs?|hours?'],
  },
  examples: ['ms', 's'],
  ambiguous: { pattern: '[mM]', advice: (number) => `is not clear. Write ${number}ms or ${number}min.` },
};
export const SHARE: Dimension = { name: 'share', units: { '%': [0.01, '%|percent'] }, examples: ['%'] };
export const PER_SECOND: Dimension = {
  name: 'requestRate',
  units: {
    '/s': [1, '(r|reqs?|requests?)? ?/ ?s(ec(ond)?)?|rps|qps'],
    '/min': [1 / 60, '(r|reqs?|requests?)? ?/ ?min(ute)?'],
  },
  examples: ['/s'],
};
export const DIMENSIONS = [BYTES, BITS_PER_SECOND, BYTES_PER_SECOND, MILLISECONDS, SHARE, PER_SECOND];

const NUMBER = /(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?/.source;
const NUMBER_AND_UNIT = new RegExp(`^(-?${NUMBER})\\s*([^\\d\\s.,].*)?$`);
const LONGEST = 100;

/** A pattern that ignores letter case with no flag, since JSON Schema has none. */
export function inAnyCase(pattern: string): string {
  return pattern.replace(/[a-z]/gi, (letter) => `[${letter.toLowerCase()}${letter.toUpperCase()}]`);
}

/** A regular expression for a quantity as text. */
export function patternOf({ units, ambiguous }: Dimension): string {
  const spellings = Object.values(units).map(([, pattern]) => inAnyCase(pattern));
  return `^(0|${NUMBER}\\s*${ambiguous ? `(?!(${ambiguous.pattern})$)` : ''}(${spellings.join('|')}))$`;
}

/** The usual name of a unit, however it is spelled. */
export function unitNamed(spelling: string, { units }: Dimension): string | undefined {
  if (Object.hasOwn(units, spelling)) return spelling;
  return Object.keys(units).find((unit) => new RegExp(`^(${units[unit][1]})$`, 'i').test(spelling));
}

export function parseQuantity(value: unknown, dimension: Dimension): number {
  const { units, examples, ambiguous } = dimension;
  const spelled = (number: string): string => examples.map((unit) => number + unit).join(' or ');
  const text = typeof value === 'string' || typeof value === 'number' ? String(value).trim() : '';
  const [, number, spelling] = (text.length <= LONGEST && NUMBER_AND_UNIT.exec(text)) || [];
  if (/^\d+,\d/.test(text))
    throw new BadValue(
      `${show(value)} has a comma. Write decimals with a point, and thousands with no mark.`,
    );
  if (number === undefined || !Number.isFinite(Number(number))) {
    throw new BadValue(`${show(value)} is not a number with a unit, such as ${spelled('10')}.`);
  }
  if (Number(number) < 0) throw new BadValue(`${show(value)} is negative. Write 0 or more.`);
  if (spelling === undefined) {
    if (Number(number) === 0) return 0;
    const asFraction = `${Number((100 * Number(number)).toPrecision(12))}% if it is a fraction, or else `;
    const mayBeFraction = '%' in units && Number(number) <= 1;
    throw new BadValue(`"${text}" needs a unit. Write ${mayBeFraction ? asFraction : ''}${spelled(number)}.`);
  }
  // A guess between bits and bytes would be wrong by a factor of 8.
  if (ambiguous && new RegExp(`^(${ambiguous.pattern})$`).test(spelling))
    throw new BadValue(`"${text}" ${ambiguous.advice(number, spelling)}`);
  const unit = unitNamed(spelling, dimension);
  if (unit === undefined && spelling === '%')
    throw new BadValue(`"${text}" is a share, and this takes an amount, such as ${spelled('10')}.`);
  if (unit === undefined)
    throw new BadValue(`"${text}" has the unit "${spelling}". ${suggest(spelling, Object.keys(units))}`);
  return Number(number) * units[unit][0];
}

/** A value as a message quotes it. */
export function show(value: unknown): string {
  if (value === null || value === undefined) return 'an empty value';
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' ? 'a mapping' : `"${String(value).slice(0, 80)}"`;
}
