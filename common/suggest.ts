import { distance } from 'fastest-levenshtein';
import { listOf } from './text.ts';

/** The end of a message about a wrong word: the nearest right one, if any is near, and all of them. */
export function suggest(wrong: string, allowed: readonly string[]): string {
  const nearest = nearestMatch(wrong, allowed);
  return `${nearest === undefined ? '' : `Did you mean ${nearest}? `}Allowed: ${listOf(allowed, 'or')}.`;
}

export function nearestMatch(wrong: string, allowed: readonly string[]): string | undefined {
  const typed = wrong.toLowerCase();
  const letters = (word: string): string => word.toLowerCase().replace(/[-_/ ]/g, '');
  const edits = (word: string): number => distance(letters(typed), letters(word));
  const isNear = (word: string): boolean =>
    edits(word) <= Math.max(2, typed.length / 3) ||
    (typed.length > 2 && (word.toLowerCase().startsWith(typed) || typed.startsWith(word.toLowerCase())));
  return allowed.filter(isNear).sort((a, b) => edits(a) - edits(b))[0];
}
