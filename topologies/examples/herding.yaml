# With old load information, the least loaded node gets every request until the next refresh. Two random choices do not.
version: 1
engine: simulate
repeat: 3

frontend:
  cpuSpeed: unlimited

backends:
  count: 8

workload:
  zipf: { files: 1, size: 8KB }
  rate: 7700/s # 90% of what the cluster can serve
  warmup: 10000
  requests: 100000

sweep:
  policy.name: [wrr, p2c]
  policy.staleness: [0ms, 1ms, 2ms, 5ms, 10ms]
