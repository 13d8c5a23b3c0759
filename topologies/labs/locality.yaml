# Lab 2: four back-ends, and 12.5 MB of files.
engine: simulate
repeat: 3
backends: { count: 4 }
workload:
  zipf: { files: 400, alpha: 0.8, size: 32KB }
  warmup: 10000
  requests: 20000
sweep:
  policy: [wrr, lb, lard-r]
  backends.cache: [1MB, 2MB, 4MB, 8MB, 16MB]
figures:
  - { y: throughput, labels: &names { wrr: WRR, lb: LB, lard-r: LARD/R } }
  - { y: miss-ratio, labels: *names }
  - { y: idle, labels: *names }
