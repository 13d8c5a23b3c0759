# The question of communication.yaml on today's Linux. Nothing is modelled, so compare the CPU time that a request takes.
version: 1
architecture: distributed
policy: press
hardware: native

workload:
  zipf: { files: 256, alpha: 0, size: 32KB }
  rate: 600/s # the same for every point, and little enough for two cores
  warmup: 6000 # until the programs are compiled
  requests: 4000

sweep:
  communication: [fast, slow]
  mechanism: [handoff, relay]
