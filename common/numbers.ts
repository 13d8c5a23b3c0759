export const KB = 1024;
export const MB = 1024 * KB;
export const GB = 1024 * MB;
export const TB = 1024 * GB;

export function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** A quotient that is 0 when there is nothing to divide by. */
export function ratio(part: number, whole: number): number {
  return whole > 0 ? part / whole : 0;
}

/** Of whole numbers from 0 to 2^32 - 1. On one above 2^31, a plain `%` is a slow floating-point division. */
export function remainder(number: number, divisor: number): number {
  return ((number >>> 0) % (divisor >>> 0)) >>> 0;
}

/** To the microsecond. */
export function secondsOf(ms: number): number {
  return Math.round(1000 * ms) / 1e6;
}

/** Digits in groups of three, the same in every locale. */
export function formatNumber(value: number, decimals = 0): string {
  const [whole, ...fraction] = value.toFixed(decimals).split('.');
  return [whole.replace(/\B(?=(\d{3})+$)/g, ','), ...fraction].join('.');
}

export function formatPercent(share: number, decimals = 1): string {
  return `${(share * 100).toFixed(decimals)}%`;
}

/** To so many digits, so that however small a share is, it does not read as 0. */
export function formatShare(share: number, digits = 3): string {
  return `${Number((100 * share).toPrecision(digits))}%`;
}

export function formatBytes(bytes: number): string {
  return inLargestUnit(bytes, { TB, GB, MB, KB, B: 1 });
}

export function formatBitRate(bitsPerSecond: number): string {
  return inLargestUnit(bitsPerSecond, { Gbit: 1e9, Mbit: 1e6, kbit: 1e3, bit: 1 });
}

/** Requests a second, to four digits. */
export function formatRate(perSecond: number): string {
  return `${perSecond >= 1000 ? formatNumber(perSecond) : Number(perSecond.toPrecision(4))}/s`;
}

export function formatDuration(ms: number): string {
  return ms === 0 ? '0 ms' : inLargestUnit(ms, { s: 1000, ms: 1, µs: 0.001 });
}

/** The same, for times that may be hours or days. */
export function formatSpan(ms: number): string {
  return ms < 120_000 ? formatDuration(ms) : inLargestUnit(ms, { d: 86_400_000, h: 3_600_000, min: 60_000 });
}

/** "1 request", "2 requests". */
export function countOf(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? '' : 's'}`;
}

function inLargestUnit(value: number, unitsLargestFirst: Record<string, number>): string {
  const units = Object.entries(unitsLargestFirst);
  const [name, size] = units.find(([, unit]) => value >= unit) ?? units[units.length - 1];
  return `${Number((value / size).toPrecision(4))} ${name}`;
}
