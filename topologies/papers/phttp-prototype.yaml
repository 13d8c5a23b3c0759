# The same systems on real connections, with Apache and a front-end that has its costs.
backends: { cache: 84MB, replacement: lru, largestCached: 84MB } # as in lard-prototype.yaml
# Measuring ends with the duration. The requests only bound the files that must be written.
# The paper gives no latency here, so the run does not wait for its last requests.
workload:
  preset: rice
  pages: { related: 50% } # the paper does not say
  service: { constant: 320us } # Apache's own cost, as in lard-prototype.yaml
  warmup: 25%
  warmupEngine: simulate
  requests: 60000
  drain: 0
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
  nodes: # a slower cluster is measured for longer
    1: { backends.count: 1, workload.duration: 30s }
    2: { backends.count: 2, workload.duration: 15s }
    6: { backends.count: 6, workload.duration: 10s }
figures:
  - { name: prototype, title: The same with Apache, xLabel: Back-ends }
