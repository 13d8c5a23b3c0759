# Request distribution as the cluster grows, after Figure 7 of the LARD paper.
version: 1
engine: simulate

frontend:
  cpuSpeed: unlimited # as in the paper's simulations

workload:
  preset: rice

sweep:
  policy: [wrr, lb, lb-gc, lard, lard-r]
  backends.count: [1, 2, 4, 8, 16]
