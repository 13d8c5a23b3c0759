# Lab 1: one client, a front-end and two back-ends, with every NIC captured.
policy: lard
capture: all
clients: { count: 1, link: { delay: 5ms } }
backends: { count: 2 }
workload: { zipf: { files: 4, size: 100KB } }
