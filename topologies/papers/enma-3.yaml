# ENMA's third experiment: too little capacity. The CPU is too slow for this rate, and no number of
# processes helps.
architecture: distributed
policy: local
monitor: true
clients:
  count: 2 # one would run out of ports as the queue grows
  ports: 3977 # FreeBSD's 1024 to 5000, which bounds the server's sockets in TIME_WAIT
  link: { delay: 100ms }
backends:
  count: 1
  sockets: 16424
workload:
  zipf: { files: 1, size: 10KB } # the paper gives no size; at this one the CPU serves 917 a second
  rate: 1000/s
  duration: 20s
  timeout: 5s
sweep:
  part:
    1: { backends.processes: { start: 5, minSpare: 100, max: 256 } }
    2: { backends.processes: { start: 128, minSpare: 100, max: 256 } }
    3: { backends.processes: { start: 256, minSpare: 100, max: 384 } }
