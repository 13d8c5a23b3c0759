import { sum } from './numbers.ts';

/** Student's t for a two-sided 95% interval, with 1 to 10 degrees of freedom. */
const T_95 = [12.706, 4.303, 3.182, 2.776, 2.571, 2.447, 2.365, 2.306, 2.262, 2.228];
const Z_95 = 1.95996;

export function mean(values: number[]): number {
  return sum(values) / values.length;
}

/** Half the width of the 95% confidence interval of the mean of two or more values. */
export function interval95(values: number[]): number {
  const freedom = values.length - 1;
  // Beyond the table, Fisher's expansion is right to three figures.
  const t = T_95[freedom - 1] ?? Z_95 + 2.3723 / freedom + 2.8225 / freedom ** 2 + 2.5558 / freedom ** 3;
  // From the first value, so that equal values give exactly 0.
  const offsets = values.map((value) => value - values[0]);
  const middle = mean(offsets);
  return t * Math.sqrt(sum(offsets.map((offset) => (offset - middle) ** 2)) / freedom / values.length);
}

/** The value below which this share of a standard normal lies, to within 0.0005 (Abramowitz and Stegun, 26.2.23). */
export function normalQuantile(share: number): number {
  const t = Math.sqrt(-2 * Math.log(Math.min(share, 1 - share)));
  const z =
    t -
    (2.515517 + 0.802853 * t + 0.010328 * t ** 2) /
      (1 + 1.432788 * t + 0.189269 * t ** 2 + 0.001308 * t ** 3);
  return share < 0.5 ? -z : z;
}

/** The value that this share of them are below. NaN if there are none. */
export function quantile(values: number[], share: number): number {
  return Float64Array.from(values).sort()[Math.floor(share * values.length)] ?? NaN;
}
