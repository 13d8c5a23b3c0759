import { ratio } from '../../common/numbers.ts';
import { sanOf } from '../../topologies/hardware/costs.ts';
import { hostsOf, type Nic } from '../../topologies/hosts.ts';
import { msPerByteOf, type Topology } from '../../topologies/topology.ts';
import type { HostResult, Measurement } from '../results.ts';

/** `results` are in the order of the topology's hosts. */
export function busiestOf(
  results: HostResult[],
  topology: Topology,
  measuredMs: number,
): Measurement['busiest'] {
  // Nothing counts the bytes between switches, and to name any other part could mislead.
  if (topology.links?.some(({ link }) => link.bitsPerSecond !== undefined)) return undefined;
  const shareOf = (msPerByte: number, ...bytes: number[]): number =>
    Math.min(1, ratio(msPerByte * Math.max(...bytes), measuredMs));
  let busiest: Measurement['busiest'];
  hostsOf(topology).forEach(({ role, external, internal }, index) => {
    const host = results[index];
    const name =
      role === 'frontend' ? 'front-end' : role === 'backend' ? 'back-end' : role === 'own' ? host.name : role;
    const parts = {
      [role === 'backend' ? 'CPU' : name]: host.cpuUtilization,
      disk: host.diskUtilization,
      [`${name} link`]: shareOf(msPerByteOn(external), host.externalTxBytes, host.externalRxBytes),
      [`${name} internalLink`]: shareOf(msPerByteOn(internal), host.internalTxBytes, host.internalRxBytes),
      SAN: shareOf(sanOf(topology)?.nicMsPerByte ?? 0, host.sanTxBytes ?? 0, host.sanRxBytes ?? 0),
    };
    for (const [part, utilization = 0] of Object.entries(parts)) {
      if (utilization > (busiest?.utilization ?? 0)) busiest = { part, utilization };
    }
  });
  return busiest;
}

/** A link that is reshaped has no one rate, so it is left out. */
function msPerByteOn(nic: Nic | undefined): number {
  return nic?.shapes.length === 1 ? msPerByteOf(nic.link) : 0;
}
