# A back-end crashes and comes back, and then the standby takes over from the front-end. See the report's timeline.
name: faults
frontend: { standby: true }
backends: { count: 4, cache: 2MB, cpuSpeed: 0.5 }
workload:
  zipf: { files: 400, size: 16KB }
  warmup: 20000
  warmupEngine: simulate
  duration: 10s
faults:
  - { at: 2s, crash: backend2 }
  - { at: 4s, restart: backend2 }
  - { at: 7s, crash: frontend }
