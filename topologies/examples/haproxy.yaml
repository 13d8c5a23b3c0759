# Today's balancer beside LARD. For your own log, add: --set workload.trace=access.log
version: 1
mechanism: relay

backends:
  count: 4
  cache: 4MB

workload:
  zipf: { files: 400, alpha: 0.8, size: 32KB }
  duration: 10s

sweep:
  frontend: # a proxy pays no modelled CPU time, so nor does Batonnet's own front-end here
    - { cpuSpeed: unlimited }
    - { cpuSpeed: unlimited, proxy: haproxy, balance: leastconn }
    - { cpuSpeed: unlimited, proxy: haproxy, balance: uri }
