# Duplicated hash routing, sections 2.6.1 and 2.6.3: six schemes, with 64 GB between the caches.
engine: simulate
architecture: caches
repeat: 5
failures: true
workload: { preset: wide, scale: 0.01 } # 1 is the paper's size. Caches and failures follow it
backends: { totalCache: 64GB }
sweep:
  scheme:
    stand-alone: { policy: standalone }
    ICP: { policy: icp }
    robust: { policy: robust }
    duplicated: { policy: duplicated }
    robust, local: { policy: robust, policy.localCaching: true }
    duplicated, local: { policy: duplicated, policy.localCaching: true }
  backends.count: [2, 4, 16, 64]
figures:
  - { name: figure-2.3, title: 'Figure 2.3: total hit ratio', y: hit-ratio, xLabel: Caches }
  - { name: figure-2.4, title: 'Figure 2.4: hit ratio during failure', y: failure-hit-ratio, xLabel: Caches }
  - name: figure-2.9
    title: 'Figure 2.9: traffic between caches'
    y: peer-traffic
    xLabel: Caches
    where: { scheme: [ICP, robust, duplicated, 'duplicated, local'] }
