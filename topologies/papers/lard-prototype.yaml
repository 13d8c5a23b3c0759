# LARD, section 6.3: the prototype, with Apache on Fast Ethernet. Its file caches held 70 to 97 MB.
x-ethernet: &ethernet { rate: 100Mbit }
frontend: { link: *ethernet, internalLink: *ethernet }
backends: { cache: 84MB, link: *ethernet, internalLink: *ethernet }
workload: { preset: rice, warmup: 25%, warmupEngine: simulate, requests: 15000, duration: 12s }
sweep:
  policy: [wrr, lard-r]
  backends.count: [1, 2, 3, 4, 5, 6]
figures:
  - { name: figure-17, title: 'Figure 17: HTTP throughput with Apache', labels: { wrr: WRR, lard-r: LARD/R } }
