# Lab 5: five warm caches that hold all the files between them. One crashes.
engine: simulate
architecture: caches
backends: { count: 5, cache: 8MB }
workload:
  zipf: { files: 2000, alpha: 0.3, size: 4KB }
  rate: 200/s
  warmup: 20000
  duration: 40s
faults: [{ at: 10s, crash: backend2 }]
timeline: 1s
sweep:
  policy: [hash, robust, duplicated, ring-dns]
figures:
  - { y: hit-ratio }
  - { y: peer-traffic }
