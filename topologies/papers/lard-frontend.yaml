# LARD, section 6.2: the front-end by itself, before back-ends that cost nothing. Its costs are inputs, from
# that section, so this shows that real handoffs are charged as the paper measured them.
clients: { count: 1 }
backends: { count: 1, cpuSpeed: unlimited }
workload: { zipf: { files: 1, size: 1KB }, warmup: 200, requests: 1000 }
x-one-at-a-time:
  &one {
    backends.cpuSpeed: 1,
    clients.connections: 1,
    workload.warmup: 20,
    workload.requests: 100,
    slowdown: 200,
  }
sweep:
  test:
    direct: { <<: *one, architecture: distributed, policy: local }
    handed off: *one
    connections: { workload.requests: 3000 }
    forwarding:
      { workload.zipf.size: 1MB, clients.connections: 8, workload.warmup: 50, workload.requests: 150 }
figures: []
