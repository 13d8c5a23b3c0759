# LARD, section 6.3: the prototype, with Apache on Fast Ethernet. Its file caches held 70 to 97 MB.
x-ethernet: &ethernet { rate: 100Mbit }
frontend: { link: *ethernet, internalLink: *ethernet }
backends:
  cache: 84MB
  replacement: lru # FreeBSD's clock algorithm is near to it
  largestCached: 84MB
  link: *ethernet
  internalLink: *ethernet
# Measuring ends with the duration. The requests only bound the files that must be written.
# The paper gives no latency here, so the run does not wait for its last requests.
workload:
  preset: rice
  service: { constant: 320us } # Apache serves 800 small cached files a second, where the profile's server has 1,075
  warmup: 25%
  warmupEngine: simulate
  requests: 60000
  drain: 0
sweep:
  policy: [wrr, lard-r]
  nodes: # a slower cluster is measured for longer
    1: { backends.count: 1, workload.duration: 60s }
    2: { backends.count: 2, workload.duration: 20s }
    3: { backends.count: 3, workload.duration: 12s }
    4: { backends.count: 4, workload.duration: 10s }
    5: { backends.count: 5, workload.duration: 8s }
    6: { backends.count: 6, workload.duration: 20s }
figures:
  - {
      name: figure-17,
      title: 'Figure 17: HTTP throughput with Apache',
      xLabel: Back-ends,
      labels: { wrr: WRR, lard-r: LARD/R },
    }
