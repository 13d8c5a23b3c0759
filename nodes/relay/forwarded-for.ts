import type { Request } from '../accept/request-reader.ts';
import { fieldOf, type RequestHead, withField } from '../http/head.ts';
import type { Stream } from '../io/stream.ts';
import { dottedOf, peerOf } from '../native/sockets.ts';

/** The head of a request that came on a TCP connection, with the sender's address added as proxies add it. */
export function withClientAddress({ head, stream }: Request): RequestHead {
  const peer = stream.closed ? undefined : peerOf((stream as Stream).fd);
  if (peer === undefined) return head;
  const earlier = fieldOf(head, 'x-forwarded-for');
  return withField(head, 'X-Forwarded-For', `${earlier ? `${earlier}, ` : ''}${dottedOf(peer.ip)}`);
}
