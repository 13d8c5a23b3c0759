# Lab 6: four servers, of which three are sick. The end of this file gives the answers away, so read it last.
architecture: distributed
policy: local
slowdown: 1
capture: backend1
clients: { count: 1, link: { delay: 50ms } }
backends: { count: 1, processes: { start: 32, minSpare: 32, max: 32 } }
workload: { zipf: { files: 1, size: 1KB }, rate: 60/s, duration: 10s, timeout: 3s }
figures: []
sweep:
  patient:
    a: { backends.processes: { start: 4, minSpare: 1, max: 4 } }
    b: {}
    c: { backends.cpuSpeed: 0.015 }
    d: { faults: [{ at: 3s, stop: backend1 }, { at: 6s, restart: backend1 }] }
