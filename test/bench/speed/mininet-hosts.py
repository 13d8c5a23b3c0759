"""Has Mininet start so many bare hosts on one Linux bridge, says "ready", and checks that they can talk.

startup.ts runs it in private namespaces, which take the hosts with them when it ends.
"""
import sys

from mininet.net import Mininet
from mininet.nodelib import LinuxBridge
from mininet.topo import SingleSwitchTopo

# Otherwise Mininet raises sysctls that belong to the whole machine.
Mininet.inited = True

net = Mininet(topo=SingleSwitchTopo(int(sys.argv[1])), switch=LinuxBridge, controller=None)
net.start()
print('ready', file=sys.stderr, flush=True)
if net.ping([net.hosts[0], net.hosts[-1]], timeout='5') > 0:
    sys.exit('The hosts cannot reach each other.')
