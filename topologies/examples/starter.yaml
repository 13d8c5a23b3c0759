# A Batonnet topology. "batonnet check" shows what it would run, and "batonnet run" runs it.
version: 1

engine: emulate # emulate | simulate | model
policy: lard-r # wrr, p2c, lb, lard, ring and more, or { module: ./mine.ts }
mechanism: handoff # handoff | relay
communication: slow # slow | fast
hardware: lard-1998 # lard-1998 | press-2001 | native

clients:
  count: 2
  # link: { rate: 100Mbit, delay: 5ms, loss: 0.1% }

backends:
  count: 4
  cache: 4MB
  # docroot: ./site # also serve these files, for "batonnet exec"

workload:
  # To replay your own log, put "trace: access.log.gz" in place of zipf.
  zipf: { files: 400, alpha: 0.8, size: 32KB }
  duration: 5s

# To compare, remove the marks. Every combination is a point.
# sweep:
#   policy: [wrr, lard-r]
#   backends.count: [1, 2, 4]
