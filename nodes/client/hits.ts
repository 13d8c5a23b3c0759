import { backendsIn } from '../../topologies/hosts.ts';
import type { Context } from '../host/program.ts';
import { fieldOf, type ReplyHead } from '../http/head.ts';
import { mapFile } from '../native/shared-memory.ts';
import { type Asked, HitLog } from '../protocol/hit-log.ts';
import { CACHE_HEADER, CACHE_VERDICTS, hitLogFile, SERVED_BY_HEADER } from '../protocol/layout.ts';

/** Says whether a reply that has just begun is of a hit, if that can be known. */
export type HitFinder = (head: ReplyHead, asked: Asked) => boolean | undefined;

/** Undefined if no cache is modelled. */
export function hitFinderFor({ topology, hosts }: Context): HitFinder | undefined {
  if (topology.origin) return (head) => fieldOf(head, CACHE_HEADER.toLowerCase()) !== CACHE_VERDICTS.origin;
  if (topology.hardware.costs === undefined) return undefined;
  const logs = new Map(backendsIn(hosts).map(({ name }) => [name, new HitLog(mapFile(hitLogFile(name)))]));
  return (head, asked) =>
    head.status === 200
      ? logs.get(fieldOf(head, SERVED_BY_HEADER.toLowerCase()) ?? '')?.claim(asked)
      : undefined;
}
