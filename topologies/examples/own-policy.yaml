# A policy of your own beside two of the built-in ones. Add "--engine emulate" to try it on real packets.
version: 1
engine: simulate
repeat: 3

backends:
  count: 4
  cache: 4MB

workload:
  zipf: { files: 400, alpha: 0.8, size: 32KB }
  warmup: 2000
  requests: 10000

sweep:
  policy: [wrr, lard-r, { module: ./sticky.ts }]
