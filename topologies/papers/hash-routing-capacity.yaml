# Duplicated hash routing, section 2.6.2: how much 16 caches hold between them.
engine: simulate
architecture: caches
repeat: 5
failures: true
workload: { preset: wide, scale: 0.01 } # 1 is the paper's size. Caches and failures follow it
backends: { count: 16 }
sweep:
  policy.localCaching: [false, true]
  policy.name: [robust, duplicated]
  backends.totalCache: [32GB, 64GB, 96GB, 128GB, 160GB]
figures:
  - name: figure-2.6
    title: 'Figure 2.6: hit ratio without local caching'
    y: hit-ratio
    xLabel: &capacity Total capacity at full scale (GB)
    where: { policy.localCaching: false }
  - name: figure-2.7
    title: 'Figure 2.7: hit ratio with local caching'
    y: hit-ratio
    xLabel: *capacity
    where: { policy.localCaching: true }
  - name: figure-2.8
    title: 'Figure 2.8: hit ratio during failure, duplicated with local caching'
    y: failure-hit-ratio
    xLabel: *capacity
    where: { policy.localCaching: true, policy.name: duplicated }
