/** The reasons not to take a value as it stands. Tables and figures mark each. */
export interface Doubts {
  /** The fidelity verdict flagged it. */
  flagged?: boolean;
  isLowerBound?: boolean;
  /** It is a percentile with few requests beyond it. */
  isRough?: boolean;
}

export const SIGNS = { flagged: '*', isLowerBound: '≥', isRough: '†' } satisfies Record<keyof Doubts, string>;

/** The count of requests beyond a percentile varies by its square root, which for ten is a third of it. */
export const FEWEST_BEYOND = 10;

/** A value's text with its signs, as in "≥ 50.0*". */
export function withSigns(text: string, { flagged, isLowerBound, isRough }: Doubts): string {
  return [isLowerBound && `${SIGNS.isLowerBound} `, text, flagged && SIGNS.flagged, isRough && SIGNS.isRough]
    .filter(Boolean)
    .join('');
}
