# The comparison in the paper on duplicated hash routing, at a twentieth of its size: 16 caches with 64 GB between them, scaled.
name: caches
engine: simulate
architecture: caches
backends: { count: 16, cache: 204.8MB }
workload: { preset: wide, scale: 0.05 }
failures: true
sweep:
  policy:
    - standalone
    - icp
    - robust
    - { name: robust, localCaching: true }
    - duplicated
    - { name: duplicated, localCaching: true }
