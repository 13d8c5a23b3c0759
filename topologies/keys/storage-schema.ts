import { choice, count, key, quantity, section } from './fields.ts';
import { BYTES_PER_SECOND } from './units.ts';

export const storage = key(
  choice(['modelled', 'real']).optional(),
  "`modelled`, or `real`: [Linux's page cache, on a throttled block device](storage.md).",
  { byDefault: '`modelled`' },
);

export const disk = key(
  section({
    iops: key(count(1, 10_000_000).optional(), 'The most reads a second, in steps of 10.', {
      byDefault: 'no limit',
    }),
    rate: key(quantity(BYTES_PER_SECOND, '64KB/s', '100GB/s').optional(), 'Such as `10MB/s`.', {
      byDefault: 'no limit',
    }),
  })
    .resolve(({ iops, rate }) => ({ iops, bytesPerSecond: rate && Math.round(rate) }))
    .optional(),
  'With `storage: real`, what throttles the device.',
  { unusedIf: ['storageIsModelled'] },
);
