import { doubled } from '../../common/typed-arrays.ts';
import { DECODED, readable } from '../input/lines.ts';
import type { Prefixes } from '../workload.ts';
import { Numbering } from './numbering.ts';

/** The first segment of a path, or of an absolute URL's path, if a slash ends it. */
const FIRST_SEGMENT = /^(?:[a-z][a-z\d+.-]*:\/\/[^/?#]*)?\/([^/?#]+\/)/i;

/** Keeps the prefix of each target's URL, and the text of each prefix once. */
export class PrefixRecorder {
  private readonly numbering = new Numbering();
  private startOfPrefix: Int32Array = new Int32Array(1024);
  private startOfTarget: Int32Array = new Int32Array(1024);
  private targets = 0;
  private text = Buffer.alloc(1024, '/');
  /** The first slash is there for the targets whose prefix is only that. */
  private textBytes = 1;

  /** Call it for each new target. */
  add(url: string): void {
    if (this.targets === this.startOfTarget.length) this.startOfTarget = doubled(this.startOfTarget);
    const segment = FIRST_SEGMENT.exec(url)?.[1];
    this.startOfTarget[this.targets++] = segment === undefined ? 0 : this.startOf(segment);
  }

  finish(): Prefixes {
    return {
      prefixStarts: new Uint32Array(this.startOfTarget.subarray(0, this.targets)),
      prefixText: new Uint8Array(this.text.subarray(0, this.textBytes)),
    };
  }

  private startOf(segment: string): number {
    const known = this.numbering.count;
    const prefix = this.numbering.numberOf(segment);
    if (prefix < known) return this.startOfPrefix[prefix];
    if (prefix === this.startOfPrefix.length) this.startOfPrefix = doubled(this.startOfPrefix);
    const bytes = Buffer.from(DECODED.test(segment) ? segment : readable(segment));
    const start = this.textBytes;
    this.textBytes += bytes.length;
    if (this.textBytes > this.text.length) this.text = Buffer.concat([this.text], 2 * this.textBytes);
    bytes.copy(this.text, start);
    return (this.startOfPrefix[prefix] = start);
  }
}
