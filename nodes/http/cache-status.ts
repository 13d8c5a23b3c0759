import { CACHE_HEADER } from '../protocol/layout.ts';
import { fieldOf, type ReplyHead } from './head.ts';

/** Whether a server says that its reply came from its cache, in the header that many caches use. Undefined if it does not say. */
export function saysHit(head: ReplyHead): boolean | undefined {
  const word = /^(hit|miss)/i.exec(fieldOf(head, CACHE_HEADER.toLowerCase()) ?? '')?.[1];
  return word === undefined ? undefined : word.toLowerCase() === 'hit';
}
