# Locality against plain load balancing, on the hardware of the LARD paper.
# The files take 12.5 MB: too much for one 4 MB cache, but four caches together hold them.
version: 1
name: demo

backends:
  count: 4
  cache: 4MB

workload:
  zipf: { files: 400, alpha: 0.8, size: 32KB }
  duration: 10s

sweep:
  policy: [wrr, lard-r]
