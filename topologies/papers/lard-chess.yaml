# LARD, section 4.2: the best case for WRR, a working set that fits in one cache.
engine: simulate
repeat: 3
frontend: { cpuSpeed: unlimited }
workload: { preset: chess, warmup: 20% } # or the first reads would be all that is compared
backends: { count: 8 }
sweep:
  policy: [wrr, lard, lard-r]
figures:
  - {
      name: chess,
      title: 'Section 4.2: the chess match, on 8 nodes',
      labels: { wrr: WRR, lard: LARD, lard-r: LARD/R },
    }
