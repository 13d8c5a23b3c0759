# The PRESS paper's servers on a stand-in for its Forth trace, with the statistics of its Table 3.
version: 1
engine: simulate
hardware: press-2001
policy: press
communication: fast

clients:
  connections: 240 # the paper does not say

backends:
  count: 8
  cache: 24MB # 48MB for clarknet, 64MB for rutgers, 128MB for combined
  link: { rate: 100Mbit }

workload:
  preset: forth
  warmup: 33%

sweep:
  architecture: [distributed, dispatcher]
  mechanism: [relay, handoff]
