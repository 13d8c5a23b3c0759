# Persistent connections: LARD and WRR under HTTP/1.0 and 1.1, and extended LARD with both ways to pass a request on.
engine: simulate
repeat: 3
frontend: { cpuSpeed: unlimited }
workload: { preset: rice }
backends: { cache: 84MB } # as in the LARD paper's prototype
sweep:
  system:
    WRR, 1.0: { policy: wrr, workload.protocol: http/1.0 }
    WRR, 1.1: { policy: wrr, workload.protocol: http/1.1 }
    LARD, 1.0: { policy: lard, workload.protocol: http/1.0 }
    LARD, 1.1: { policy: lard, workload.protocol: http/1.1 }
    extLARD, rehandoff: { policy: lard-ext, workload.protocol: http/1.1, persistent: rehandoff }
    extLARD, forward: { policy: lard-ext, workload.protocol: http/1.1, persistent: forward }
    extLARD, 1.0: { policy: lard-ext, workload.protocol: http/1.0 }
  backends.count: [1, 2, 4, 6, 8, 10]
figures:
  - name: simulation
    title: Throughput with and without persistent connections
    where:
      { system: ['WRR, 1.0', 'WRR, 1.1', 'LARD, 1.0', 'LARD, 1.1', 'extLARD, rehandoff', 'extLARD, forward'] }
