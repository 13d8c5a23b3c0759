# PRESS, section 4.2: four servers on stand-ins for its traces, beside the model. Choose with, say, --set trace=forth --set method=simulated.
architecture: distributed
policy: press
communication: fast
hardware: press-2001
backends: { server: builtin, link: { rate: 100Mbit } }
sweep:
  trace:
    clarknet: { workload.preset: clarknet, backends.cache: 48MB }
    rutgers: { workload.preset: rutgers, backends.cache: 64MB }
    forth: { workload.preset: forth, backends.cache: 24MB }
    combined: { workload.preset: combined, backends.cache: 128MB }
  method:
    emulated:
      clients.connections: 240 # the paper does not say
      workload.warmup: 33%
      workload.warmupEngine: simulate
      workload.requests: 10000
      workload.duration: 5s
    simulated:
      {
        engine: simulate,
        backends.server: null,
        clients.connections: 240,
        workload.warmup: 33%,
        workload.requests: 50000,
      }
    briefly:
      {
        engine: simulate,
        backends.server: null,
        clients.connections: 240,
        workload.warmup: 300000,
        workload.requests: 50000,
      }
    model: { engine: model, backends.server: null }
  server:
    trad: { policy: local }
    port: { mechanism: relay }
    non-port: { mechanism: handoff }
    dp non-port: { mechanism: handoff, architecture: dispatcher }
  backends.count: [2, 4, 8]
figures:
  - { name: throughput, x: backends.count, series: [server, method] }
