# LARD, section 4.3: more disks on each node.
engine: simulate
repeat: 3
frontend: { cpuSpeed: unlimited }
workload: { preset: rice }
sweep:
  policy: [wrr, lard-r]
  backends.disks: [1, 2, 3, 4]
  backends.count: [1, 4, 8, 16]
figures:
  - name: figure-13
    title: 'Figure 13: WRR against disks'
    where: { policy: wrr }
    labels: &disks { 1: 1 disk, 2: 2 disks, 3: 3 disks, 4: 4 disks }
  - { name: figure-14, title: 'Figure 14: LARD/R against disks', where: { policy: lard-r }, labels: *disks }
