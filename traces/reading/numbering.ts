import { hashNumber } from '../../common/random.ts';

/** A slot has three words of fingerprint, and then its text's number plus 1. */
const SLOT_WORDS = 4;
const MOST_FULL = 0.7;

/**
 * Numbers texts from 0, in the order in which they first come. It keeps only a fingerprint of 96 bits for each: a Map
 * of URLs takes several times the memory, and ends at 16 million. Of 50 million texts, two share a
 * fingerprint by chance in fewer than one in 10^13 logs.
 */
export class Numbering {
  count = 0;
  private slots = new Int32Array(1024 * SLOT_WORDS);

  /** Equal texts of different groups get different numbers. */
  numberOf(text: string, group = 0): number {
    let a = Math.imul(group + 1, 0x9e3779b1);
    let b = Math.imul(a ^ (a >>> 15), 0x2c1b3c6d);
    let c = Math.imul(b ^ (b >>> 12), 0x297a2d39) ^ text.length;
    // Two characters a round, as this loop is the largest part of reading a log.
    for (let at = text.length - 1; at >= 0; at -= 2) {
      const code = text.charCodeAt(at) | (at > 0 ? text.charCodeAt(at - 1) << 16 : 0);
      a = Math.imul(a ^ code, 0x85ebca6b);
      b = Math.imul(b + code, 0xc2b2ae35);
      c = Math.imul(c ^ code, 0x27d4eb2f);
      // A product carries bits only upwards, so the high ones are folded back.
      a ^= a >>> 15;
      b ^= b >>> 13;
      c ^= c >>> 16;
    }
    const slot = this.slotOf(a, b, c);
    if (this.slots[slot + 3] > 0) return this.slots[slot + 3] - 1;
    this.fill(slot, a, b, c, ++this.count);
    if (this.count * SLOT_WORDS > MOST_FULL * this.slots.length) this.grow();
    return this.count - 1;
  }

  /** The slot that has this fingerprint, or else the empty one where it belongs. */
  private slotOf(a: number, b: number, c: number): number {
    const { slots } = this;
    const mask = slots.length - 1;
    let slot = (hashNumber(a) * SLOT_WORDS) & mask;
    while (slots[slot + 3] > 0 && (slots[slot] !== a || slots[slot + 1] !== b || slots[slot + 2] !== c))
      slot = (slot + SLOT_WORDS) & mask;
    return slot;
  }

  private fill(slot: number, a: number, b: number, c: number, ordinal: number): void {
    const { slots } = this;
    slots[slot] = a;
    slots[slot + 1] = b;
    slots[slot + 2] = c;
    slots[slot + 3] = ordinal;
  }

  private grow(): void {
    const old = this.slots;
    this.slots = new Int32Array(2 * old.length);
    for (let at = 0; at < old.length; at += SLOT_WORDS) {
      const a = old[at];
      const b = old[at + 1];
      const c = old[at + 2];
      const ordinal = old[at + 3];
      if (ordinal > 0) this.fill(this.slotOf(a, b, c), a, b, c, ordinal);
    }
  }
}
