import type { Override } from './overrides.ts';

/** One key of a sweep. */
export interface Axis {
  key: string;
  values: unknown;
  /** `within` leads to one of its values, or into one. */
  placeOf(part: 'key' | 'value', ...within: string[]): string;
}

/** One value of a sweep's key, and what it changes. */
export interface Choice {
  key: string;
  value: unknown;
  overrides: Override[];
}
