# Three ways to serve persistent connections under handoff, and what each is worth to extended LARD.
name: persistent
engine: simulate
policy: lard-ext
backends: { count: 4, cache: 4MB }
workload:
  zipf: { files: 2000, alpha: 0.9, size: 8KB }
  protocol: http/1.1
  pages: { objects: 4 }
  warmup: 20000
  duration: 20s
sweep:
  persistent: [single, rehandoff, forward]
