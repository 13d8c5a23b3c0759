import type { Host } from '../../topologies/hosts.ts';
import { forwardsInKernel, type Topology } from '../../topologies/topology.ts';

// Shortcuts of handoff, on which both of its sides, and the firewall, must agree.

/**
 * Whether SYNs pass the firewall, so that the kernel answers them without waiting for the forwarder. Not on a
 * back-end, where one could overtake the last packets of a connection that had stayed there, from the same port.
 */
export function kernelHasSyns({ role }: Host, topology: Topology): boolean {
  return role === 'frontend' && !forwardsInKernel(topology);
}

/**
 * Whether a back-end says that it has taken a connection only if it is asked. The client's first ACK of the reply
 * shows it too. That will not do if the reply waits for modelled hardware, if hosts can fail, or if it may move again.
 */
export function takesQuietly({ hardware, heartbeat, persistent }: Topology): boolean {
  return !(hardware.costs ?? heartbeat ?? persistent);
}
