# The comparison in the paper on duplicated hash routing, at a tenth of its size: 16 caches with 64 GB between them, scaled.
name: caches
engine: simulate
architecture: caches
backends: { count: 16, cache: 409.6MB }
workload: { preset: wide, scale: 0.1 }
failures: true
sweep:
  policy:
    - standalone
    - icp
    - robust
    - { name: robust, localCaching: true }
    - duplicated
    - { name: duplicated, localCaching: true }
