# 250 Apache back-ends. The simulator takes seconds. Emulated on two cores, each point is slowed for minutes, in 7 GB.
version: 1

# The files are more than all the caches hold, and the front-end is fast, so the back-ends set the pace.
frontend: { cpuSpeed: 64 }
backends: { count: 250, cache: 1MB }

workload:
  zipf: { files: 50000, alpha: 0.8, size: 8KB }
  warmup: 300000
  warmupEngine: simulate

# Each duration gives about five requests for each of the 16,209 connections. That is enough to compare throughput.
# The slowest requests outlast it, so latencies are only lower bounds. For those, simulate with workload.drain: 10s.
sweep:
  case:
    lard-r: { policy: lard-r, workload.duration: 600ms }
    ring: { policy: ring, workload.duration: 1100ms }
