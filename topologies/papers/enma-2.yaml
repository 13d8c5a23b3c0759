# ENMA's second experiment: too few server processes. Each is held for a round trip, and Apache adds
# them slowly, so it falls behind unless it keeps enough ready.
architecture: distributed
policy: local
monitor: true
clients:
  count: 1
  ports: 3977 # FreeBSD's 1024 to 5000, which bounds the server's sockets in TIME_WAIT
  link: { delay: 100ms }
backends:
  count: 1
  sockets: 16424
  processes: { start: 5, max: 150 }
workload:
  zipf: { files: 1, size: 10KB } # the paper gives no size; at this one the CPU serves 917 a second
  rate: 700/s
  duration: 40s
  timeout: 5s
sweep:
  part:
    1: { backends.processes.minSpare: 10 }
    2: { backends.processes.minSpare: 100 }
