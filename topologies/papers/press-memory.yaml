# PRESS, section 4.2: the size of each node's memory.
architecture: distributed
policy: press
communication: fast
hardware: press-2001
clients: { connections: 240 } # the paper does not say
backends: { count: 8, cache: 24MB, server: builtin, link: { rate: 100Mbit } }
workload: { preset: forth, warmup: 33%, warmupEngine: simulate, requests: 10000, duration: 5s }
sweep:
  server:
    trad: { policy: local }
    port: { mechanism: relay }
    non-port: { mechanism: handoff }
    dp non-port: { mechanism: handoff, architecture: dispatcher }
  backends.cache: [12MB, 24MB, 96MB, 240MB]
figures:
  - { name: memory, title: 'Sensitivity to the size of memory, on 8 nodes' }
