import { DEFAULT_QUEUE_PACKETS } from '../topology.ts';
import { count, key, quantity, type Refuse, section, type Values } from './fields.ts';
import { BITS_PER_SECOND, MILLISECONDS, SHARE } from './units.ts';

const delay = quantity(MILLISECONDS, '0ms', '10s').prefault(0);

export const linkKeys = {
  rate: key(
    quantity(BITS_PER_SECOND, '8kbit', '100Gbit').optional(),
    'From `8kbit` to `100Gbit`. Counts Ethernet headers, so TCP carries 95.6% of it.',
    { byDefault: 'no limit', unusedIf: ['modelLacksClientLink'] },
  ),
  delay: key(delay, 'One way.', { unusedIf: ['modelHasNoDelay'] }),
  jitter: key(
    delay,
    'At most `delay`. Each delay is uniform within ± this. Packets stay in order, so on a busy link the mean delay rises.',
    { unusedIf: ['noPackets'] },
  ),
  loss: key(quantity(SHARE, '0%', '100%').prefault(0), 'The chance for each packet, independently.', {
    unusedIf: ['noPackets'],
  }),
  queue: key(
    count(2, 1_000_000).optional(),
    'How many full-size packets may wait for the rate, [in the network](how-it-works.md#links). The next is dropped. At least 2. Needs `rate`.',
    { byDefault: `\`${DEFAULT_QUEUE_PACKETS}\``, unusedIf: ['modelHasNoPackets'] },
  ),
};

/** The cable between a host and a switch. Each value holds for each direction. */
export const link = section(linkKeys).resolve(resolveLink);

export const externalLink = key(link.optional(), 'The external [link](topology.md#links).', {
  byDefault: 'not shaped',
});
export const internalLink = key(
  link.optional(),
  'The internal link. Relayed replies take it, and replies to clients the other.',
  { byDefault: 'not shaped' },
);

export function resolveLink(
  { rate, delay, jitter, loss, queue, ...rest }: Values<typeof linkKeys>,
  refuse: Refuse<typeof linkKeys>,
) {
  if (jitter > delay)
    refuse('jitter', 'it is more than the delay, and a packet cannot arrive early. Raise delay.');
  if (queue !== undefined && rate === undefined)
    refuse('queue', 'packets queue only where there is a rate. Add rate.');
  return {
    /** Absent when the rate is not limited. */
    bitsPerSecond: rate,
    delayMs: delay,
    jitterMs: jitter,
    loss,
    queuePackets: queue ?? DEFAULT_QUEUE_PACKETS,
    ...rest,
  };
}
