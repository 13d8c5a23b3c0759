# LARD, section 4.2: the same strategies on a stand-in for the IBM trace, which has more locality.
engine: simulate
repeat: 3
frontend: { cpuSpeed: unlimited }
workload: { preset: ibm }
sweep:
  strategy:
    WRR: { policy: wrr }
    LB: { policy: lb }
    LB/GC: { policy: lb-gc }
    WRR/GMS: { policy: wrr, backends.gms: true }
    LARD: { policy: lard }
    LARD/R: { policy: lard-r }
  backends.count: [1, 2, 4, 8, 16]
figures:
  - { name: figure-10, title: 'Figure 10: throughput on the IBM trace' }
