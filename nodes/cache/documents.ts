import type { Document, Wanted } from '../../cluster/caches/surroundings.ts';
import { type Host, ORIGIN_NAME, SERVICE_NAME } from '../../topologies/hosts.ts';
import { targetNamed } from '../protocol/documents.ts';
import { TARGET_URL_PREFIX } from '../protocol/layout.ts';
import type { OriginReply } from '../protocol/messages.ts';

export interface WantedPath extends Wanted {
  /** At the origin, with its query. */
  path: string;
}

export type RealDocument = Document & OriginReply;

export function wantedAt(path: string, request: number): WantedPath {
  return { path, request, target: targetNamed(path, TARGET_URL_PREFIX), urlBytes: urlOf(path).length };
}

export function urlOf(path: string): string {
  return `http://${ORIGIN_NAME}${path}`;
}

export function documentOf({ path, status, fieldLines, body }: OriginReply): RealDocument {
  // protobufjs gives a plain array for a body with no bytes.
  if (body.length === 0) body = new Uint8Array();
  return { path, status, fieldLines, body, sizeBytes: body.length, isCacheable: status === 200 };
}

/** The path that a URL has at the origin. Undefined if it is of any other server. */
export function pathAtOrigin(url: string, origin: Host): string | undefined {
  if (url.startsWith('/')) return url;
  const [, host, rest] = /^http:\/\/([^/?#:@]+)(?::80)?([/?].*)?$/i.exec(url) ?? [];
  if (![origin.name, origin.external.address, SERVICE_NAME].includes(host?.toLowerCase())) return undefined;
  return rest?.startsWith('/') ? rest : `/${rest ?? ''}`;
}
