# LARD, section 4.1: WRR with ten times the cache.
engine: simulate
repeat: 3
frontend: { cpuSpeed: unlimited }
workload: { preset: rice }
policy: wrr
backends: { cache: 320MB }
sweep:
  backends.count: [4, 8, 16]
figures: []
