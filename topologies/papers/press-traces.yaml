# PRESS, section 4.2: four servers on stand-ins for its traces. Choose one with, say, --set trace=forth.
architecture: distributed
policy: press
communication: fast
hardware: press-2001
# The traditional server has the same code as PRESS, so it too caches no file of 128 KB or more.
backends: { replacement: lru, largestCached: 131071B, server: builtin, link: { rate: 100Mbit } }
clients: { connections: 240 } # the paper does not say
# Measuring ends with the duration. The requests only bound the files that must be written.
# The paper gives no latency here, so the run does not wait for its last requests.
workload: { warmup: 33%, warmupEngine: simulate, requests: 40000, drain: 0 }
sweep:
  trace:
    clarknet: { workload.preset: clarknet, backends.cache: 48MB }
    rutgers: { workload.preset: rutgers, backends.cache: 64MB }
    forth: { workload.preset: forth, backends.cache: 24MB }
    combined: { workload.preset: combined, backends.cache: 128MB }
  server:
    trad: { policy: local }
    # These are locality-conscious from the start. The paper does not say what the nodes know after an oblivious one.
    port: { mechanism: relay, policy.missThreshold: 0% }
    non-port: { mechanism: handoff, policy.missThreshold: 0% }
    dp non-port: { mechanism: handoff, architecture: dispatcher }
  nodes: # a slower cluster is measured for longer
    2: { backends.count: 2, workload.duration: 10s }
    4: { backends.count: 4, workload.duration: 5s }
    8: { backends.count: 8, workload.duration: 3s }
figures:
  - { name: throughput, x: nodes, series: server, xLabel: Nodes }
