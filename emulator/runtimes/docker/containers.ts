import { realpathSync } from 'node:fs';
import type { HostConfig, MountSettings } from 'dockerode';
import { HostError } from '../../../common/errors.ts';
import { docrootDir } from '../../../nodes/protocol/layout.ts';
import { accepts, type Host } from '../../../topologies/hosts.ts';
import { servers } from '../../../topologies/parts/servers.ts';
import {
  type BackendGroup,
  backendsOf,
  isShaped,
  isTraditional,
  keepsRoundTrips,
  linksOf,
  type Topology,
} from '../../../topologies/topology.ts';
import { sysctlsOf } from '../../network/sysctls.ts';
import { cpuQuotaOf } from '../cpu-quota.ts';

// What each container is allowed: no more than its part in the topology needs.

/** Mounted over the image's own, one of these would hide its programs. */
const SYSTEM_FOLDER = /^\/(|s?bin|lib\w*|dev|etc|opt|proc|run|sys|usr(\/local)?(\/(s?bin|lib))?)$/;

export function switchesSettings(topology: Topology): HostConfig {
  // The delay line and the tap read frames from packet sockets. In a shell, any link may come to be delayed.
  const capabilities = [
    'NET_ADMIN',
    ...(linksOf(topology).some(isShaped) || topology.capture || topology.isInteractive ? ['NET_RAW'] : []),
  ];
  return { CapAdd: capabilities, Sysctls: sysctlsOf(topology, []) };
}

export function hostSettings(
  host: Host,
  topology: Topology,
  runsCommand: boolean,
  hiddenSysctls: string[],
): HostConfig {
  const mounts = mountsOf(host, topology, runsCommand);
  const group = servingGroupOf(host, topology);
  const dropsRoot = group !== undefined && servers[group.server].dropsRoot;
  const needs = {
    // Its NICs, and TCP_REPAIR.
    NET_ADMIN: true,
    // The forwarder's packet socket, the end of refusing connections, a standby's ARP, the ACK that restores a round trip, the monitor, or a user's ping or tcpdump.
    NET_RAW:
      (accepts(host, topology) && !isTraditional(topology) && !topology.frontend.proxy && !topology.origin) ||
      (host.role === 'backend' && keepsRoundTrips(topology)) ||
      host.role === 'monitor' ||
      host.role === 'own' ||
      runsCommand,
    // To start the server as a user who is not root.
    SETUID: dropsRoot,
    SETGID: dropsRoot,
    // A crash kills that user's processes too, and a slow fault pauses those of an image, whoever runs them.
    KILL: (dropsRoot || group?.own?.image !== undefined) && topology.faults !== undefined,
    // A user's folder belongs to that user, who is not known in here.
    DAC_OVERRIDE: mounts.length > 0,
  };
  const { cores, memoryBytes } = host.limits ?? {};
  const quota = cores === undefined ? undefined : cpuQuotaOf(cores);
  return {
    CapAdd: Object.entries(needs).flatMap(([capability, isNeeded]) => (isNeeded ? [capability] : [])),
    Mounts: mounts,
    // With ip_unprivileged_port_start, port 80 needs no capability.
    Sysctls: { 'net.ipv4.ip_unprivileged_port_start': '0', ...sysctlsOf(topology, hiddenSysctls, host) },
    CpuQuota: quota?.quotaUs,
    CpuPeriod: quota?.periodUs,
    Memory: memoryBytes,
    MemorySwap: memoryBytes,
  };
}

/** The group whose server and docroot a host has. With caches, the origin has the first one's. */
function servingGroupOf({ role, index }: Host, topology: Topology): BackendGroup | undefined {
  return role === (topology.origin ? 'origin' : 'backend') ? backendsOf(topology)[index] : undefined;
}

function mountsOf(host: Host, topology: Topology, runsCommand: boolean): MountSettings[] {
  const { proxy } = topology.frontend;
  const group = servingGroupOf(host, topology);
  const folders = new Set([
    ...(group?.own && group.own.image === undefined ? [group.own.folder] : []),
    ...(runsCommand ? [process.cwd()] : []),
    ...(host.role === 'frontend' && proxy?.name === 'command' ? [proxy.folder] : []),
    ...(host.role === 'own' && topology.hosts![host.index].command
      ? [topology.hosts![host.index].folder]
      : []),
  ]);
  const hiding = [...folders].find((folder) => SYSTEM_FOLDER.test(folder));
  if (hiding)
    throw new HostError(
      `A container cannot have ${hiding} as its working folder, as it has its own. Work in another.`,
    );
  const mounts = [...folders].map((folder): MountSettings => ({
    Type: 'bind',
    Source: folder,
    Target: folder,
  }));

  if (group?.docroot === undefined) return mounts;
  const Target = docrootDir(topology.backends.indexOf(group));
  return [...mounts, { Type: 'bind', Source: realpathSync(group.docroot), Target, ReadOnly: true }];
}
