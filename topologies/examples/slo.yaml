# The highest rate at which 99% of requests take under 20 ms, when one back-end of four is half as fast as the others.
version: 1
engine: simulate
repeat: 3
admission: none
slo: { p99: 20ms, errors: 0.1% }

frontend:
  cpuSpeed: unlimited

backends:
  - { count: 3 }
  - { count: 1, cpuSpeed: 0.5 }

workload:
  zipf: { files: 1, size: 8KB }
  rate: max
  warmup: 1000
  requests: 5000

sweep:
  policy: [random, rr, p2c]
