import { hasBody } from './body.ts';
import { HttpError, parseRequestHead, type RequestHead } from './head.ts';

/** `first`, which `bytes` start with, and the heads that follow it directly and in full. */
export function pipelinedHeads(first: RequestHead, bytes: Buffer): RequestHead[] {
  const heads: RequestHead[] = [];
  try {
    for (
      let head: RequestHead | undefined = first;
      head;
      head = hasBody(head) ? undefined : parseRequestHead(bytes)
    ) {
      heads.push(head);
      bytes = bytes.subarray(head.lengthBytes);
    }
  } catch (error) {
    // It gets its answer when its turn comes.
    if (!(error instanceof HttpError)) throw error;
  }
  return heads;
}
