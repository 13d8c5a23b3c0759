# 96 Apache back-ends. The simulator takes seconds. Emulated on two cores, each point is slowed for minutes, in 4 GB.
version: 1

# The files are more than all the caches hold, and the front-end is fast, so the back-ends set the pace.
frontend: { cpuSpeed: 16 }
backends: { count: 96, cache: 1MB }

workload:
  zipf: { files: 50000, alpha: 0.8, size: 8KB }
  warmup: 300000
  warmupEngine: simulate

# Each duration gives just over five requests for each of the 6,199 connections: the least that draws no warning.
sweep:
  case:
    wrr: { policy: wrr, workload.duration: 9s }
    lard-r: { policy: lard-r, workload.duration: 3s }
