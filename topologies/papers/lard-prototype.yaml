# LARD, section 6.3: the prototype, with Apache on Fast Ethernet. Its file caches held 70 to 97 MB.
x-ethernet: &ethernet { rate: 100Mbit }
frontend: { link: *ethernet, internalLink: *ethernet }
backends: { cache: 84MB, link: *ethernet, internalLink: *ethernet }
# Measuring ends with the duration. The requests only bound the files that must be written.
# The paper gives no latency here, so the run does not wait for its last requests.
workload: { preset: rice, warmup: 25%, warmupEngine: simulate, requests: 40000, drain: 0 }
sweep:
  policy: [wrr, lard-r]
  nodes: # a slower cluster is measured for longer
    1: { backends.count: 1, workload.duration: 20s }
    2: { backends.count: 2, workload.duration: 12s }
    3: { backends.count: 3, workload.duration: 8s }
    4: { backends.count: 4, workload.duration: 6s }
    5: { backends.count: 5, workload.duration: 5s }
    6: { backends.count: 6, workload.duration: 5s }
figures:
  - {
      name: figure-17,
      title: 'Figure 17: HTTP throughput with Apache',
      xLabel: Back-ends,
      labels: { wrr: WRR, lard-r: LARD/R },
    }
