import { suggest } from '../../common/suggest.ts';
import { hostsOf, nicsByName } from '../hosts.ts';
import { ALL_NICS } from '../keys/monitor-schema.ts';
import { DEFAULT_SERVER, servers } from '../parts/servers.ts';
import type { RefuseIf } from './finding.ts';
import { isOpenLoop, isTraditional, relays, type Topology } from '../topology.ts';

export const PLAIN_SERVER = 'Use architecture: distributed and policy: local.';

/** Captures of NICs that are not there, and limits that this cluster could not keep to. */
export function checkMonitoring(topology: Topology, refuseIf: RefuseIf): void {
  const { capture, backends, clients, workload } = topology;
  const names = capture ? [ALL_NICS, ...nicsByName(hostsOf(topology)).keys()] : [];
  for (const name of capture?.nics ?? [])
    refuseIf(!names.includes(name), 'capture', `the cluster has no NIC "${name}". ${suggest(name, names)}`);

  backends.forEach((group, index) => {
    const { needsThreadPerConnection, hasProcessPool } = servers[group.server];
    for (const key of ['sockets', 'backlog'] as const)
      refuseIf(
        group[key] !== undefined && !isTraditional(topology),
        `backends.${index}.${key}`,
        `it limits the connections that clients make straight to a server. ${PLAIN_SERVER}`,
      );
    refuseIf(
      group.backlog !== undefined && !needsThreadPerConnection,
      `backends.${index}.backlog`,
      `${group.own ? 'the node agent' : group.server} takes every connection at once, so none would wait. Use server: ${DEFAULT_SERVER}.`,
    );
    if (group.processes === undefined) return;
    refuseIf(
      !hasProcessPool,
      `backends.${index}.processes`,
      'these are of prefork Apache. Use server: apache.',
    );
    refuseIf(
      relays(topology),
      `backends.${index}.processes`,
      `nodes that relay keep idle connections open, and each would hold a process for ever. Use handoff. Or: ${PLAIN_SERVER}`,
    );
  });
  refuseIf(
    clients.ports !== undefined &&
      workload !== undefined &&
      !isOpenLoop(workload) &&
      clients.connections > clients.ports * clients.count,
    'clients.ports',
    `the clients have fewer than their ${clients.connections} connections. Raise it, or lower clients.connections.`,
  );
}
