import { KB, sum } from '../../../common/numbers.ts';
import type { Choice } from './choice.ts';
import { type Column, MOST } from './column.ts';
import { isSize, sizeOf } from './values.ts';

/** Some sizes count a reply's headers, and others do not. */
const USUAL_HEADER_BYTES = KB;
const MOST_HEADER_BYTES = 4 * KB;
/** These names do not say what they are the size of. */
const VAGUE = ['size', 'bytes', 'length', 'sizebytes', 'contentlength'];
/** Two columns agree if their totals are this close. */
const TOLERANCE = 0.1;

export function chooseSize(choice: Choice): void {
  const { taken } = choice;
  const fits = (column: Column): boolean =>
    column.holds(isSize) && column.filled.some((value) => sizeOf(value) > 0);
  // A reply may be a range of its object, or cut off. So the object's own size is better, in the rows that have it.
  const object = (taken.objectSize = choice.bestFor('objectSize', fits));
  const reply = (taken.size = choice.bestFor('size', fits));
  if (object && reply && !isMostlyAtLeast(pairsOf(object, reply, choice))) taken.objectSize = undefined;
  else if (object && !(reply && (fits(reply) || reply.isEmpty)))
    [taken.size, taken.objectSize] = [object, undefined];
  const size = taken.objectSize ?? taken.size;
  if (size === undefined) return;

  const { grade, usual = '', isWhole } = size.namedAs(size === object ? 'objectSize' : 'size');
  if (grade === 'hint') return choice.doubtTaken('size', size, 'the size in bytes');
  if (size === object) return;
  for (const other of choice.candidatesFor('size').filter(fits)) {
    const naming = other.namedAs('size');
    const isAsLikely = VAGUE.includes(usual)
      ? naming.grade !== 'silent'
      : naming.usual === usual || (naming.isWhole && !isWhole);
    const pairs = pairsOf(other, size, choice);
    const isLarger = naming.grade !== 'silent' && pairs.some(([a, b]) => a > b + MOST_HEADER_BYTES);
    if (isLikeObjectSize(pairs)) choice.doubtUnused('size', other, 'the size of the whole object');
    else if ((isAsLikely || isLarger) && !agree(pairs)) choice.doubtUnused('size', other, 'the size');
  }
}

type Pairs = [one: number, other: number][];

/** Both sizes of each replayed row that has both. An upload or an error would confuse them. */
function pairsOf(one: Column, other: Column, choice: Choice): Pairs {
  return one.values
    .map((value, row): Pairs[number] => [sizeOf(value), sizeOf(other.values[row] ?? '')])
    .filter(([a, b], row) => a > 0 && b > 0 && choice.isReplayed(row));
}

function isMostlyAtLeast(pairs: Pairs): boolean {
  return pairs.filter(([whole, sent]) => whole + MOST_HEADER_BYTES >= sent).length >= MOST * pairs.length;
}

/** The first is never less than what was sent. It is often the same, and sometimes more. */
function isLikeObjectSize(pairs: Pairs): boolean {
  const same = pairs.filter(([whole, sent]) => whole === sent).length;
  return pairs.every(([whole, sent]) => whole >= sent) && same >= pairs.length / 4 && same < pairs.length;
}

function agree(pairs: Pairs): boolean {
  const apart = sum(pairs.map(([a, b]) => Math.max(0, Math.abs(a - b) - USUAL_HEADER_BYTES)));
  return apart <= TOLERANCE * sum(pairs.map(([, b]) => b));
}
