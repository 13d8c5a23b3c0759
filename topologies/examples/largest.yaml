# 250 Apache back-ends. The simulator takes seconds. Emulated on two cores, each point is slowed for minutes, in 9 GB.
version: 1

# The files are more than all the caches hold, and the front-end is fast, so the back-ends set the pace.
frontend: { cpuSpeed: 64 }
backends: { count: 250, cache: 1MB }

# This is under two requests for each of the 16,209 connections, which draws a warning. For a steady state, measure 100,000.
workload:
  zipf: { files: 50000, alpha: 0.8, size: 8KB }
  warmup: 300000
  warmupEngine: simulate
  requests: 30000

sweep:
  policy: [lard-r, ring]
