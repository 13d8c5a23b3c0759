# LARD, section 4.3: faster CPUs, with more memory to match.
engine: simulate
repeat: 3
frontend: { cpuSpeed: unlimited }
workload: { preset: rice }
sweep:
  policy: [wrr, lard-r]
  speed:
    1× CPU: { backends.cpuSpeed: 1, backends.cache: 32MB }
    2× CPU: { backends.cpuSpeed: 2, backends.cache: 48MB }
    3× CPU: { backends.cpuSpeed: 3, backends.cache: 64MB }
    4× CPU: { backends.cpuSpeed: 4, backends.cache: 96MB }
  backends.count: [1, 4, 8, 16]
figures:
  - { name: figure-11, title: 'Figure 11: WRR against CPU speed and memory', where: { policy: wrr } }
  - { name: figure-12, title: 'Figure 12: LARD/R against CPU speed and memory', where: { policy: lard-r } }
