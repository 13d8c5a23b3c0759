# LARD, section 4.2: a few hot targets, which only replication can spread. The paper gives neither their number nor the nodes'.
engine: simulate
repeat: 3
frontend: { cpuSpeed: unlimited }
workload: { preset: rice, hot: { targets: 4, share: 5% } }
backends: { count: 8 }
sweep:
  workload.hot.size: [8KB, 32KB]
  policy: [lard, lard-r]
  workload.hot.share: [5%, 10%, 25%, 50%, 75%]
figures:
  - name: hot-targets
    title: 'Section 4.2: hot targets'
    labels: { lard: LARD, lard-r: LARD/R, 8KB: 8 KB, 32KB: 32 KB }
