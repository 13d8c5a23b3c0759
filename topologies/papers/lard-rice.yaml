# LARD, section 4.1: six strategies on a stand-in for the Rice trace, with cold 32 MB caches.
engine: simulate
repeat: 3
frontend: { cpuSpeed: unlimited }
workload: { preset: rice }
sweep:
  strategy:
    WRR: { policy: wrr }
    LB: { policy: lb }
    LB/GC: { policy: lb-gc }
    WRR/GMS: { policy: wrr, backends.gms: true }
    LARD: { policy: lard }
    LARD/R: { policy: lard-r }
  backends.count: [1, 2, 4, 8, 12, 16]
figures:
  - { name: figure-7, title: 'Figure 7: throughput', y: throughput }
  - { name: figure-8, title: 'Figure 8: cache miss ratio', y: miss-ratio }
  - { name: figure-9, title: 'Figure 9: idle time', y: idle }
