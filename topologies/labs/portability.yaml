# Lab 4: PRESS on four nodes. Each file is cached on one of them, so three requests in four are forwarded.
engine: simulate
architecture: distributed
policy: press
hardware: press-2001
clients: { connections: 64 }
workload:
  zipf: { files: 256, alpha: 0 }
  warmup: 50000
  requests: 3000
sweep:
  communication: [fast, slow]
  mechanism: [handoff, relay]
  size: # each cache holds a little over a quarter of the files
    2KB: { workload.zipf.size: 2KB, backends.cache: 136KB }
    8KB: { workload.zipf.size: 8KB, backends.cache: 544KB }
    32KB: { workload.zipf.size: 32KB, backends.cache: 2176KB }
    64KB: { workload.zipf.size: 64KB, backends.cache: 4352KB }
figures:
  - { y: throughput, xLabel: File size (KB) }
