# An application of your own behind handoff, with nothing modelled. Each copy of app.mjs caches 100 of the 1,000 pages.
# Under wrr all four cache the same popular ones. Under lard-r each has its own, so together they hold four times as many.
clients: { connections: 120 }
backends: { count: 4, command: node app.mjs }
workload:
  zipf: { files: 1000, alpha: 0.6 }
  check: status # the application makes its own pages
  warmup: 2000
  duration: 8s
sweep:
  policy: [wrr, lard-r]
