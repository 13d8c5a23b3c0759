# Lab 3: the trials that "score" puts a policy through.
engine: simulate
repeat: 3
frontend: { cpuSpeed: unlimited }
backends: { count: 8, cache: 4MB }
workload:
  zipf: { files: 2000, alpha: 0.8, size: 16KB }
  warmup: 30000
  requests: 60000
sweep:
  trial:
    large working set: {}
    one hot file: { workload.hot: { share: 40%, size: 16KB } }
    all fits in memory: { backends.cache: 32MB, workload.warmup: 100000 }
    unlike nodes:
      { backends: [{ count: 4, cache: 6MB, cpuSpeed: 2 }, { count: 4, cache: 2MB, cpuSpeed: 0.5 }] }
