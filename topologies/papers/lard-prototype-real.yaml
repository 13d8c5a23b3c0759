# LARD, section 6.3, as in lard-prototype.yaml. But as in the paper, Apache reads through the operating system's own cache.
# Section 3.1 has 28 ms for a read, and 410 µs for 4 KB. Of the throttle's steps of 10 reads a second, 40 is the nearest.
# CPU time is still modelled.
x-ethernet: &ethernet { rate: 100Mbit }
frontend: { link: *ethernet, internalLink: *ethernet }
backends:
  storage: real
  cache: 84MB
  disk: { iops: 40, rate: 10MB/s }
  link: *ethernet
  internalLink: *ethernet
# The caches start with what the simulator's had. In a minute, Linux has replaced over half of that.
workload:
  preset: rice
  service: { constant: 320us } # Apache serves 800 small cached files a second, where the profile's server has 1,075
  warmup: 25%
  warmupEngine: simulate
  requests: 250000
  duration: 60s
  drain: 0
sweep:
  policy: [wrr, lard-r]
  nodes:
    1: { backends.count: 1 }
    2: { backends.count: 2 }
    4: { backends.count: 4 }
    6: { backends.count: 6, slowdown: 2 } # or two cores could not keep up
figures:
  - {
      name: figure-17-real,
      title: 'Figure 17, on a real page cache and disk',
      xLabel: Back-ends,
      labels: { wrr: WRR, lard-r: LARD/R },
    }
