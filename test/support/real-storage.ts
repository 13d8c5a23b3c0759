const MB = 1024 * 1024;

/** Two nodes that each have room for a third of the files, asked one request at a time. */
export const TWO_CACHES = {
  hardware: 'native',
  policy: 'rr',
  clients: { count: 1, connections: 1 },
  backends: { count: 2, storage: 'real', cache: '4MB', disk: { iops: 200 } },
  workload: { zipf: { files: 384, alpha: 0, size: '32KB' }, warmup: 400, requests: 600 },
};

/** With requests for all files alike, any cache hits as often as its share of the files, so this answer needs no model. */
export function assertTwoCaches(t, point) {
  t.like(point, { requests: 600, errors: 0, corrupt: 0 });
  for (const { name, hitRatio, realCacheBytes, diskReadBytes, timesCacheFull } of point.hosts.slice(-2)) {
    const facts = JSON.stringify({ name, hitRatio, realCacheBytes });
    t.true(Math.abs(realCacheBytes / (4 * MB) - 1) < 0.15, facts);
    t.true(Math.abs(hitRatio - 1 / 3) < 0.1, facts);
    t.true(diskReadBytes > 0 && timesCacheFull > 0);
  }
  // The page cache and the device count apart. Files this small are nearly always evicted whole, so the two agree.
  t.true(
    Math.abs(point.diskReadRatio - (1 - point.hitRatio)) < 0.05,
    `${point.diskReadRatio} and ${point.hitRatio}`,
  );
}
