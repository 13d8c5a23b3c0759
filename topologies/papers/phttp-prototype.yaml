# The same systems on real connections, with Apache and a front-end that has its costs.
backends: { cache: 84MB }
# Measuring ends with the duration. The requests only bound the files that must be written.
# The paper gives no latency here, so the run does not wait for its last requests.
workload: { preset: rice, warmup: 25%, warmupEngine: simulate, requests: 40000, drain: 0 }
sweep:
  system:
    WRR, 1.0: { policy: wrr, workload.protocol: http/1.0 }
    WRR, 1.1: { policy: wrr, workload.protocol: http/1.1 }
    LARD, 1.0: { policy: lard, workload.protocol: http/1.0 }
    LARD, 1.1: { policy: lard, workload.protocol: http/1.1 }
    extLARD, rehandoff: { policy: lard-ext, workload.protocol: http/1.1, persistent: rehandoff }
    extLARD, forward: { policy: lard-ext, workload.protocol: http/1.1, persistent: forward }
  nodes: # a slower cluster is measured for longer
    2: { backends.count: 2, workload.duration: 12s }
    6: { backends.count: 6, workload.duration: 4s }
figures:
  - { name: prototype, title: The same with Apache, xLabel: Back-ends }
