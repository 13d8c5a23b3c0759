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
  backends.count: [1, 2, 4, 8, 16, 32, 48, 64, 80, 96]

figures:
  - { name: figure-3, title: 'Figure 3: portable over traditional, at most', y: locality-gain }
  - { name: figure-4, title: 'Figure 4: non-portable over portable, at most', y: handoff-gain }
