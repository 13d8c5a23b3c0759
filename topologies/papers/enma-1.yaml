# ENMA's first experiment: too few sockets. Each stays in TIME_WAIT for a minute, so even a light load
# uses up 1,064.
architecture: distributed
policy: local
monitor: true
clients:
  count: 1
  ports: 3977 # FreeBSD's 1024 to 5000, which bounds the server's sockets in TIME_WAIT
  link: { delay: 100ms }
backends:
  count: 1
  processes: { start: 5, minSpare: 10, max: 150 }
workload:
  zipf: { files: 1, size: 10KB } # the paper gives no size; at this one the CPU serves 917 a second
  duration: 30s
  timeout: 5s
sweep:
  part:
    1: { backends.sockets: 1064, workload.rate: 80/s }
    2: { backends.sockets: 16424, workload.rate: 400/s }
