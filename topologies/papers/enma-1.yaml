# ENMA's first experiment: too few sockets. Each stays in TIME_WAIT for a minute, so even a light load
# uses up 1,064. The paper's two parts are the first point and the last.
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
  processes: { start: 5, minSpare: 10, max: 150 }
workload:
  zipf: { files: 1, size: 10KB } # the paper gives no size; at this one the CPU serves 917 a second
  rate: 80/s
  duration: 30s
  timeout: 5s
sweep:
  backends.sockets: [1064, 16424]
  workload.rate: [80/s, 400/s]
