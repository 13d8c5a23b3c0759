# The clients reach the cluster through a bottleneck, which they share with bulk transfers that go the way of the replies.
switches: [access]
links:
  - { between: [access, external], rate: 20Mbit, delay: 5ms, queue: 50 }
clients: { switch: access, connections: 8 }
hosts:
  - { name: sink, switch: access, command: iperf3 --server }
  - { name: source }
backends: { count: 2 }
workload: { zipf: { files: 20, size: 32KB }, warmup: 100, duration: 5s }
sweep:
  traffic:
    alone: {}
    shared:
      # The server may not be listening yet.
      hosts.1.command: until iperf3 --client sink --time 0 --parallel 4; do sleep 0.1; done
