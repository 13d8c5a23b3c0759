import type { BackendGroup, Topology } from '../../topologies/topology.ts';
import { defaultSiteDir, diskDir, docrootDir, DOCUMENTS_DIR, OWN_SERVER_PORT, targetsDir } from './layout.ts';

/** Where a host's server finds the workload's files, and all others. */
export interface SiteDirs {
  targets: string;
  docroot: string;
}

export function siteDirsOf(host: string, group: BackendGroup, { backends }: Topology): SiteDirs {
  const documents = group.storage === 'real' ? diskDir(host) : DOCUMENTS_DIR;
  return {
    targets: targetsDir(documents),
    docroot:
      group.docroot === undefined
        ? defaultSiteDir(documents)
        : docrootDir(backends.indexOf(group), documents),
  };
}

/** What the user's own server is told. */
export function ownServerVariables(
  host: string,
  group: BackendGroup,
  topology: Topology,
): Record<string, string> {
  return { PORT: String(OWN_SERVER_PORT), DOCROOT: siteDirsOf(host, group, topology).docroot, BACKEND: host };
}
