# The same requests by handoff and by relay. The report draws one connection of each from its packets,
# and the files under captures/ open in Wireshark.
clients: { count: 1, connections: 1, link: { delay: 1ms } }
backends: { count: 2 }
capture: [client1, frontend, frontend-internal, backend1]
monitor: true
workload:
  zipf: { files: 10, size: 8KB }
  requests: 200
sweep:
  mechanism: [handoff, relay]
