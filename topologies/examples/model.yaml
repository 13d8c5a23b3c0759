# Figures 3 and 4 of the PRESS paper, from its queueing model.
version: 1
engine: model
architecture: distributed
policy: press
mechanism: relay
hardware: press-2001

workload:
  analytic: { size: 2.5KB, hitRatio: 75% }

sweep:
  communication: [fast, slow]
  backends.count: [1, 2, 4, 8, 16, 32, 64, 96]
