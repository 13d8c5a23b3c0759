# PRESS, section 4.2: how far a node's load must change before it tells the others.
architecture: distributed
policy: press
communication: fast
hardware: press-2001
clients: { connections: 240 } # the paper does not say
mechanism: relay
backends: { count: 8, cache: 24MB, server: builtin, link: { rate: 100Mbit } }
workload: { preset: forth, warmup: 33%, warmupEngine: simulate, requests: 10000, duration: 5s }
sweep:
  policy.loadStep: [1, 2, 4, 8, 16, 32]
figures:
  - { name: broadcasts, title: 'Sensitivity to load broadcasts, on 8 nodes' }
