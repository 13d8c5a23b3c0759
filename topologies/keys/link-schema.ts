import type { z } from 'zod';
import { count, type Field, quantity, refuserIn, section } from './fields.ts';
import { type Link, PLAIN_LINK } from '../topology.ts';
import { BITS_PER_SECOND, MILLISECONDS, SHARE } from './units.ts';

export const linkKeys = {
  rate: quantity(BITS_PER_SECOND, '8kbit', '100Gbit').optional(),
  delay: quantity(MILLISECONDS, '0ms', '10s').prefault(0),
  jitter: quantity(MILLISECONDS, '0ms', '10s').prefault(0),
  loss: quantity(SHARE, '0%', '100%').prefault(0),
  queue: count(2, 1_000_000).optional(),
};

/** The `link` and `internalLink` keys. */
export const link: Field<Link> = section(linkKeys).transform(resolveLink);

export function resolveLink(
  { rate, delay, jitter, loss, queue }: z.output<z.ZodObject<typeof linkKeys>>,
  context: z.RefinementCtx,
): Link {
  const refuse = refuserIn(context);
  if (jitter > delay)
    refuse('jitter', 'it is more than the delay, and a packet cannot arrive early. Raise delay.');
  if (queue !== undefined && rate === undefined)
    refuse('queue', 'packets queue only where there is a rate. Add rate.');
  return {
    bitsPerSecond: rate,
    delayMs: delay,
    jitterMs: jitter,
    loss,
    queuePackets: queue ?? PLAIN_LINK.queuePackets,
  };
}
