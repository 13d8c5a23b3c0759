# The same systems on real connections, with Apache and a front-end that has its costs.
backends: { cache: 84MB }
workload: { preset: rice, warmup: 25%, warmupEngine: simulate, requests: 15000, duration: 10s }
sweep:
  system:
    WRR, 1.0: { policy: wrr, workload.protocol: http/1.0 }
    WRR, 1.1: { policy: wrr, workload.protocol: http/1.1 }
    LARD, 1.0: { policy: lard, workload.protocol: http/1.0 }
    LARD, 1.1: { policy: lard, workload.protocol: http/1.1 }
    extLARD, rehandoff: { policy: lard-ext, workload.protocol: http/1.1, persistent: rehandoff }
    extLARD, forward: { policy: lard-ext, workload.protocol: http/1.1, persistent: forward }
  backends.count: [2, 6]
figures:
  - { name: prototype, title: The same with Apache }
