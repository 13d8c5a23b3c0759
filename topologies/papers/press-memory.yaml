# PRESS, section 4.2: the size of each node's memory.
architecture: distributed
policy: press
communication: fast
hardware: press-2001
clients: { connections: 240 } # the paper does not say
backends: { count: 8, server: builtin, link: { rate: 100Mbit } }
# Measuring ends with the duration. The requests only bound the files that must be written.
workload: { preset: forth, warmup: 33%, warmupEngine: simulate, requests: 40000 }
sweep:
  server:
    trad: { policy: local }
    port: { mechanism: relay }
    non-port: { mechanism: handoff }
    dp non-port: { mechanism: handoff, architecture: dispatcher }
  memory: # a slower cluster is measured for longer
    12MB: { backends.cache: 12MB, workload.duration: 3s }
    24MB: { backends.cache: 24MB, workload.duration: 1.5s }
    96MB: { backends.cache: 96MB, workload.duration: 1s }
    240MB: { backends.cache: 240MB, workload.duration: 1s }
figures:
  - { name: memory, title: 'Sensitivity to the size of memory, on 8 nodes', xLabel: Memory on each node (MB) }
