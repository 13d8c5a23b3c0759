# What relaying costs against handing off, when nodes talk cheaply and when they do not, on the hardware of the PRESS paper.
# The files take 8 MB. Each is cached on one of the four nodes, so three requests in four are forwarded.
version: 1
name: communication
architecture: distributed
policy: press
hardware: press-2001

clients:
  connections: 64 # few enough that no node is overloaded, which would copy files

backends:
  count: 4
  cache: 2176KB # a little over a quarter of the files

workload:
  zipf: { files: 256, alpha: 0, size: 32KB }
  warmup: 50000
  warmupEngine: simulate
  duration: 3s

sweep:
  communication: [fast, slow]
  mechanism: [handoff, relay]
