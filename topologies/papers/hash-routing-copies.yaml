# Duplicated hash routing, sections 2.6.1 and 2.6.3: how often an object is copied again, and whether to ask first.
engine: simulate
architecture: caches
repeat: 5
failures: true
workload: { preset: wide, scale: 0.01 } # 1 is the paper's size. Caches and failures follow it
policy: duplicated
backends: { totalCache: 64GB }
sweep:
  cluster:
    4 caches: { backends.count: 4 }
    16 caches: { backends.count: 16 }
    16 caches, with a query: { backends.count: 16, policy.query: true }
  policy.copyFactor: [0, 0.25, 0.5, 1, 2, 4, 8]
figures:
  - name: figure-2.5
    title: 'Figure 2.5: hit ratio during failure, by copy factor'
    y: failure-hit-ratio
    xLabel: Copy factor
    where: { cluster: [4 caches, 16 caches] }
  - name: figure-2.10
    title: 'Figure 2.10: traffic between caches, by copy factor'
    y: peer-traffic
    xLabel: Copy factor
    where: { cluster: [16 caches, '16 caches, with a query'] }
