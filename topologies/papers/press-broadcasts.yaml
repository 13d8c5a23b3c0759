# PRESS, section 4.2: how far a node's load must change before it tells the others.
architecture: distributed
policy: { name: press, missThreshold: 0% }
communication: fast
hardware: press-2001
clients: { connections: 240 } # the paper does not say
mechanism: relay
backends: { count: 8, cache: 48MB, replacement: lru, server: builtin, link: { rate: 100Mbit } }
# The paper gives no set-up. With this much memory and warm-up the CPUs set the pace, as they did there.
workload: { preset: forth, warmup: 85%, warmupEngine: simulate, requests: 40000, duration: 0.6s, drain: 0 }
sweep:
  policy.loadStep: [1, 2, 4, 8, 16, 32]
figures:
  - { name: broadcasts, title: 'Sensitivity to load broadcasts, on 8 nodes' }
