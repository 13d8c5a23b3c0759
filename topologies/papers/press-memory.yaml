# PRESS, section 4.2: the size of each node's memory.
architecture: distributed
policy: press
communication: fast
hardware: press-2001
clients: { connections: 240 } # the paper does not say
# The traditional server has the same code as PRESS, so it too caches no file of 128 KB or more.
backends: { count: 8, replacement: lru, largestCached: 131071B, server: builtin, link: { rate: 100Mbit } }
# Measuring ends with the duration. The requests only bound the files that must be written.
# The paper gives no latency here, so the run does not wait for its last requests.
workload: { preset: forth, warmupEngine: simulate, requests: 40000, drain: 0 }
sweep:
  server:
    trad: { policy: local }
    port: { mechanism: relay }
    non-port: { mechanism: handoff }
    dp non-port: { mechanism: handoff, architecture: dispatcher }
  memory: # a larger one takes longer to fill, and a slower cluster is measured for longer
    12MB: { backends.cache: 12MB, workload.warmup: 150000, workload.duration: 2s }
    24MB: { backends.cache: 24MB, workload.warmup: 150000, workload.duration: 1.2s }
    96MB: { backends.cache: 96MB, workload.warmup: 800000, workload.duration: 0.6s }
    240MB: { backends.cache: 240MB, workload.warmup: 2000000, workload.duration: 0.5s }
figures:
  - { name: memory, title: 'Sensitivity to the size of memory, on 8 nodes', xLabel: Memory on each node (MB) }
