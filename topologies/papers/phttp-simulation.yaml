# Persistent connections: LARD and WRR under HTTP/1.0 and 1.1, and extended LARD with both ways to pass a request on.
engine: simulate
repeat: 3
frontend: { cpuSpeed: unlimited }
workload:
  preset: rice
  pages: { related: 50% } # the paper does not say
  service: { constant: 320us } # Apache's own cost, as in lard-prototype.yaml
backends: { cache: 84MB } # as in the LARD paper's prototype
policy: { name: lard, tLow: 30, tHigh: 80 } # as a footnote of the paper implies
x-plain: &plain { workload.protocol: http/1.0, workload.pages: null }
sweep:
  system:
    WRR, 1.0: { policy.name: wrr, <<: *plain }
    WRR, 1.1: { policy.name: wrr, workload.protocol: http/1.1 }
    LARD, 1.0: { policy.name: lard, <<: *plain }
    LARD, 1.1: { policy.name: lard, workload.protocol: http/1.1 }
    extLARD, rehandoff: { policy.name: lard-ext, workload.protocol: http/1.1, persistent: rehandoff }
    # A fetch uses a connection that is already open.
    extLARD, forward:
      { policy.name: lard-ext, workload.protocol: http/1.1, persistent: forward, hardware.fetch: 0 }
    extLARD, 1.0: { policy.name: lard-ext, <<: *plain }
  backends.count: [1, 2, 4, 6, 8, 10]
figures:
  - name: simulation
    title: Throughput with and without persistent connections
    where:
      { system: ['WRR, 1.0', 'WRR, 1.1', 'LARD, 1.0', 'LARD, 1.1', 'extLARD, rehandoff', 'extLARD, forward'] }
