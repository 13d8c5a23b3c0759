import { sharedArray } from '../../common/typed-arrays.ts';

/** Puts targets in the order of their slots, which are whole numbers below the number of requests. Equals keep their order. */
export function inOrderOfSlots(targets: Uint32Array, slots: Uint32Array): Uint32Array {
  // A counting sort: first where each slot's requests begin, and then each request to the next place there.
  const places = new Uint32Array(targets.length + 1);
  for (let at = 0; at < slots.length; at++) places[slots[at] + 1]++;
  for (let slot = 1; slot < places.length; slot++) places[slot] += places[slot - 1];
  const ordered = sharedArray(Uint32Array, targets.length);
  for (let at = 0; at < targets.length; at++) ordered[places[slots[at]]++] = targets[at];
  return ordered;
}
