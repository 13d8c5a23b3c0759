import { normal, type Random } from '../../common/random.ts';
import { inOrderOfSlots } from './by-slot.ts';

/** Locality in time, for a workload of which only the counts are known. */
export interface Echo {
  /** The chance that a request comes near an earlier one for its file, and not just anywhere. */
  chance: number;
  /** The median distance between those two, in requests. */
  medianGap: number;
}

/** A gap is lognormal, with this deviation of its logarithm. */
const SIGMA = 2;

/** Orders requests, which must come with those of each target together. */
export function inEchoOrder(requests: Uint32Array, { chance, medianGap }: Echo, random: Random): Uint32Array {
  const { length } = requests;
  const slots = new Uint32Array(length);
  for (let at = 0, first = 0; at < length; at++) {
    if (requests[at] !== requests[first]) first = at;
    if (at === first || random() >= chance) {
      slots[at] = random() * length;
      continue;
    }
    const earlier = slots[first + Math.floor(random() * (at - first))];
    const gap = Math.round(medianGap * Math.exp(SIGMA * normal(random))) % length;
    slots[at] = (earlier + (random() < 0.5 ? gap : length - gap)) % length;
  }
  return inOrderOfSlots(requests, slots);
}
