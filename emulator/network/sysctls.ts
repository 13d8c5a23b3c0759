import { existsSync } from 'node:fs';
import type { Host } from '../../topologies/hosts.ts';
import { hasFrontend } from '../../topologies/parts/architectures.ts';
import { backendsOf, type Topology } from '../../topologies/topology.ts';

const FIRST_PORT = 10_000;
/** The longest queue of a listening socket. Some kernels, such as 6.1, hide it in a user namespace, where it stays 4,096. */
export const SOMAXCONN = 'net.core.somaxconn';

/** Set inside every host, so that results do not depend on this machine's settings. */
const EVERY_HOST = {
  // The only algorithm that is always allowed. BBR, on a restored socket, draws an ACK for every segment.
  'net.ipv4.tcp_congestion_control': 'reno',
  'net.ipv4.tcp_timestamps': '1',
  'net.ipv4.tcp_sack': '1',
  'net.ipv4.tcp_window_scaling': '1',
  'net.ipv4.tcp_ecn': '0',
  'net.ipv4.tcp_fastopen': '0',
  'net.ipv4.tcp_slow_start_after_idle': '1',
  // No tail-loss probes: on links this fast they fire whenever a process is a few milliseconds late.
  'net.ipv4.tcp_early_retrans': '0',
  'net.ipv4.tcp_rmem': '4096 131072 6291456',
  'net.ipv4.tcp_wmem': '4096 16384 4194304',
  // Large offloaded segments mean fewer packets for the host to move.
  'net.ipv4.tcp_min_tso_segs': '32',
  [SOMAXCONN]: '65535',
  'net.ipv4.tcp_max_syn_backlog': '65535',
  'net.ipv4.ip_local_port_range': `${FIRST_PORT} 65535`,
  'net.ipv4.tcp_tw_reuse': '1',
  // Every probe is answered: a connection may move, or be probed, many times a second.
  'net.ipv4.tcp_invalid_ratelimit': '0',
  // Under handoff, a client's packets arrive on a NIC that does not lead back to it.
  'net.ipv4.conf.all.rp_filter': '0',
  'net.ipv4.conf.default.rp_filter': '0',
  // Every back-end holds the service address, and none may claim it.
  'net.ipv4.conf.all.arp_ignore': '1',
  'net.ipv4.conf.all.arp_announce': '2',
};

const BACKENDS = {
  // A connection in TIME_WAIT can make the kernel refuse to restore a new one from the same port.
  'net.ipv4.tcp_max_tw_buckets': '0',
};

const FRONTENDS = {
  // While a front-end refuses connections, one in TIME_WAIT would answer a SYN from its port with an ACK, not a reset.
  'net.ipv4.tcp_max_tw_buckets': '0',
};

const CLIENTS_WITHOUT_FRONTEND = {
  // Connections to the service address are spread over the nodes that accept by their ports, too.
  'net.ipv4.fib_multipath_hash_policy': '1',
};

/** What a report records. `hidden` are those that hosts lack here, and that therefore keep the kernel's default. */
export function pinnedSysctls(hidden: string[]): Record<string, Record<string, string>> {
  return {
    everyHost: without(hidden, EVERY_HOST),
    backends: BACKENDS,
    frontends: FRONTENDS,
    clientsWithoutFrontend: CLIENTS_WITHOUT_FRONTEND,
  };
}

/** These exist only if the kernel has the feature that they turn off. */
const OPTIONAL = { 'net.ipv6.conf.all.disable_ipv6': '1', 'net.bridge.bridge-nf-call-iptables': '0' };

/** A host's sysctls, or else the switches'. They must be set before there are NICs, which copy the defaults as they are made. */
export function sysctlsOf(topology: Topology, hidden: string[], host?: Host): Record<string, string> {
  const ofOthers = hasFrontend(topology) ? {} : CLIENTS_WITHOUT_FRONTEND;
  const byRole = host?.role === 'backend' ? BACKENDS : host?.role === 'frontend' ? FRONTENDS : ofOthers;
  return {
    ...(host && { ...without(hidden, EVERY_HOST), ...byRole, ...limitsOf(host, topology) }),
    ...Object.fromEntries(Object.entries(OPTIONAL).filter(([name]) => existsSync(sysctlFile(name)))),
  };
}

/** The sysctls that the topology sets. */
function limitsOf({ role, index }: Host, topology: Topology): Record<string, string> {
  const { ports } = topology.clients;
  if (role === 'client' && ports)
    return { 'net.ipv4.ip_local_port_range': `${FIRST_PORT} ${FIRST_PORT + ports - 1}` };
  const sockets = role === 'backend' && backendsOf(topology)[index].sockets;
  // Sockets in TIME_WAIT count against the limit, so the kernel must keep them all.
  return sockets ? { 'net.ipv4.tcp_max_tw_buckets': String(2 * sockets) } : {};
}

function without(names: string[], sysctls: Record<string, string>): Record<string, string> {
  return Object.fromEntries(Object.entries(sysctls).filter(([name]) => !names.includes(name)));
}

export function sysctlFile(name: string): string {
  return `/proc/sys/${name.replaceAll('.', '/')}`;
}
