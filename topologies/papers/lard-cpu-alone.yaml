# LARD, section 4.3: WRR with faster CPUs and nothing else. In lard-cpu.yaml, memory grows too.
engine: simulate
repeat: 3
frontend: { cpuSpeed: unlimited }
workload: { preset: rice }
policy: wrr
backends: { count: 16, cpuSpeed: 4 }
figures: []
