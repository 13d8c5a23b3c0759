import type { Observation } from '../../cluster/counters/observation.ts';
import { ratio } from '../../common/numbers.ts';
import { sanOf } from '../../topologies/hardware/costs.ts';
import { hostsOf, type Nic } from '../../topologies/hosts.ts';
import { wireBytesOf } from '../../topologies/offload.ts';
import { msPerByteOf, type Topology } from '../../topologies/topology.ts';
import type { HostResult, Measurement } from '../results.ts';

/** `results` are in the order of the topology's hosts. */
export function busiestOf(
  results: HostResult[],
  seen: Observation,
  topology: Topology,
  measuredMs: number,
): Measurement['busiest'] {
  // Nothing counts the bytes between switches, and to name any other part could mislead.
  if (topology.links?.some(({ link }) => link.bitsPerSecond !== undefined)) return undefined;
  const san = sanOf(topology);
  let busiest: Measurement['busiest'];
  hostsOf(topology).forEach(({ role, external, internal }, index) => {
    const host = results[index];
    const name =
      role === 'frontend' ? 'front-end' : role === 'backend' ? 'back-end' : role === 'own' ? host.name : role;
    /** Of the busier direction. */
    const shareOf = (
      network: 'external' | 'internal' | 'san',
      msOf: (bytes: number, packets: number) => number,
    ): number => {
      const times = (['Tx', 'Rx'] as const).map((way) =>
        msOf(seen.of(host.name, `${network}${way}Bytes`), seen.of(host.name, `${network}${way}Packets`)),
      );
      return Math.min(1, ratio(Math.max(...times), measuredMs));
    };
    const linkShareOf = (nic: Nic | undefined): number =>
      nic ? shareOf(nic.network, (bytes, packets) => msPerByteOn(nic) * wireBytesOf(bytes, packets)) : 0;
    const parts = {
      [role === 'backend' ? 'CPU' : name]: host.cpuUtilization,
      disk: host.diskUtilization,
      [`${name} link`]: linkShareOf(external),
      [`${name} internalLink`]: linkShareOf(internal),
      SAN: san && shareOf('san', (bytes, messages) => bytes * san.nicMsPerByte + messages * san.nicMs),
    };
    for (const [part, utilization = 0] of Object.entries(parts)) {
      if (utilization > (busiest?.utilization ?? 0)) busiest = { part, utilization };
    }
  });
  return busiest;
}

/** A link that is reshaped has no one rate, so it is left out. */
function msPerByteOn(nic: Nic): number {
  return nic.shapes.length === 1 ? msPerByteOf(nic.link) : 0;
}
