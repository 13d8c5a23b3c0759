import { architectureOf, hasFrontend } from './parts/architectures.ts';
import {
  type BackendGroup,
  backendsOf,
  cooperationOf,
  frontendCountOf,
  type Limits,
  type Link,
  type Topology,
  type Trunk,
} from './topology.ts';

export type Network = 'external' | 'internal';

export interface Nic {
  network: Network;
  device: string;
  address: string;
  mac: string;
  /** The one that its cable leads to. */
  switch: string;
  link?: Link;
  /** That link, and each that a fault makes of it. */
  shapes: Link[];
}

export interface Host {
  name: string;
  role: 'client' | 'frontend' | 'dispatcher' | 'backend' | 'origin' | 'dns' | 'monitor' | 'own';
  /** Its place among the hosts of its role, from 0. For a back-end this is the node's number. */
  index: number;
  external: Nic;
  internal?: Nic;
  limits?: Limits;
  /** Of one of several front-ends: the address at which it alone accepts. Back-ends hold that too, to answer from it. */
  serviceAddress?: string;
}

export const HTTP_PORT = 80;
export const ORIGIN_NAME = 'origin';
export const SERVICE_NAME = 'cluster';
/** Not the front-end's own address: back-ends hold this one too, and must still be able to reach the front-end. */
export const SERVICE_ADDRESS = '10.1.0.1';
export const NETWORK_PREFIX_BITS = 16;

/** Where each role's addresses start within a network. */
const FIRST_HOST_NUMBER = {
  frontend: 2,
  dispatcher: 3,
  origin: 4,
  dns: 5,
  monitor: 6,
  client: 1 * 256 + 1,
  backend: 2 * 256 + 1,
  own: 100 * 256 + 1,
};

/** Where the addresses of several front-ends start, and where their service addresses do. */
const FIRST_OF_FRONTENDS = 21;
const FIRST_SERVICE_NUMBER = 121;

/** The cluster's hosts. Every process works this out for itself, and all get the same answer. */
export function hostsOf(topology: Topology): Host[] {
  const { clients, frontend, faults = [] } = topology;
  const hosts = [
    ...Array.from({ length: clients.count }, (_, index) => host('client', index, clients)),
    ...decidersOf(topology),
    ...(hasFrontend(topology) && frontend.standby ? [host('frontend', 1, frontend)] : []),
    ...backendsOf(topology).map((group, index) => host('backend', index, group)),
    ...(topology.origin ? [host('origin', 0, topology.origin)] : []),
    ...(topology.origin && cooperationOf(topology) === 'dns' ? [host('dns', 0, {})] : []),
    ...(topology.monitor ? [host('monitor', 0, {})] : []),
    ...(topology.hosts ?? []).map((own, index) => ({ ...host('own', index, own), name: own.name })),
  ];
  for (const { host: name, network, link } of faults)
    if (link) hosts.find((one) => one.name === name)?.[network!]?.shapes.push(link);
  return hosts;
}

function decidersOf(topology: Topology): Host[] {
  const { decider } = architectureOf(topology);
  const count = frontendCountOf(topology);
  if (count === 1) return decider ? [host(decider.role, 0, topology[decider.role])] : [];
  return Array.from({ length: count }, (_, index) => ({
    ...host('frontend', index, topology.frontend, FIRST_OF_FRONTENDS + index),
    name: `frontend${index + 1}`,
    serviceAddress: nic('external', FIRST_SERVICE_NUMBER + index, undefined).address,
  }));
}

/** What a topology says of a host's modelled CPU. Undefined if it has none. */
export function specOf(
  { role, index }: Host,
  topology: Topology,
): Pick<BackendGroup, 'cpuSpeed' | 'cores' | 'scheduling' | 'neighbour'> | undefined {
  if (role === 'frontend' || role === 'dispatcher') return topology[role];
  if (role !== 'backend') return undefined;
  let before = 0;
  return topology.backends.find(({ count }) => index < (before += count));
}

/** Whether it has a disk that can be busy: a modelled one, or a real one with a throttle. */
export function hasDiskTime({ role, index }: Host, topology: Topology): boolean {
  if (role !== 'backend' || topology.origin) return false;
  const { storage, disk } = backendsOf(topology)[index];
  return storage ? (disk?.iops ?? disk?.bytesPerSecond) !== undefined : topology.hardware.costs !== undefined;
}

/** The names of the back-ends with `storage: real`. */
export function realStorageHostsOf(topology: Topology): string[] {
  return backendsOf(topology).flatMap(({ storage }, node) => (storage ? backendName(node) : []));
}

/** Each link between two switches, as a NIC of the first whose cable leads to the second. */
export function trunksOf({ links = [] }: Topology): (Nic & { between: Trunk['between'] })[] {
  return links.map(({ between, link }, index) => ({
    ...nic('external', 0, link, between[1]),
    between,
    device: `trunk${index}`,
    address: `link${index}`,
  }));
}

/** Whether a back-end is out of service until a fault adds it. */
export function startsDrained(name: string, { faults }: Topology): boolean {
  return (
    faults?.find(({ host, kind }) => host === name && (kind === 'add' || kind === 'drain'))?.kind === 'add'
  );
}

/** The names that resolve inside the cluster. */
export function namesOf(hosts: Host[]): [name: string, address: string][] {
  const names = [...nicsByName(hosts)].map(([name, { address }]): [string, string] => [name, address]);
  return [[SERVICE_NAME, SERVICE_ADDRESS], ...names];
}

/** An external NIC has its host's name. */
export function nicsByName(hosts: Host[]): Map<string, Nic> {
  return new Map(
    hosts.flatMap((host) =>
      nicsOf(host).map((nic) => [nic.network === 'external' ? host.name : `${host.name}-internal`, nic]),
    ),
  );
}

/** Whether a host is part of the service, and not one that uses or watches it. */
export function isOfService({ role }: Host): boolean {
  return role !== 'client' && role !== 'monitor' && role !== 'own';
}

/** Whether clients connect to a host. */
export function accepts({ role }: Host, topology: Topology): boolean {
  return role === architectureOf(topology).acceptingRole;
}

/** The addresses at which a host that accepts does so. Clients may pick a back-end by its own. */
export function serviceAddressesOf({ role, external, serviceAddress }: Host): string[] {
  const own = role === 'backend' ? external.address : serviceAddress;
  return own ? [SERVICE_ADDRESS, own] : [SERVICE_ADDRESS];
}

/** The network that an address is in. */
export function prefixOf(address: string): string {
  return `${address.split('.').slice(0, 2).join('.')}.0.0/${NETWORK_PREFIX_BITS}`;
}

export function backendName(node: number): string {
  return nameOf('backend', node);
}

export function nicsOf({ external, internal }: Host): Nic[] {
  return internal ? [external, internal] : [external];
}

function nameOf(role: Host['role'], index: number): string {
  if (role === 'frontend' && index > 0) return 'standby';
  return role === 'client' || role === 'backend' ? `${role}${index + 1}` : role;
}

function host(
  role: Host['role'],
  index: number,
  {
    link,
    internalLink,
    limits,
    switch: plugged,
  }: { link?: Link; internalLink?: Link; limits?: Limits; switch?: string },
  number = FIRST_HOST_NUMBER[role] + index,
): Host {
  return {
    name: nameOf(role, index),
    role,
    index,
    external: nic('external', number, link, plugged),
    internal:
      ['client', 'origin', 'monitor'].includes(role) || (role === 'own' && !internalLink)
        ? undefined
        : nic('internal', number, internalLink),
    limits,
  };
}

function nic(network: Network, hostNumber: number, link: Link | undefined, plugged: string = network): Nic {
  const bytes = [10, network === 'external' ? 1 : 2, hostNumber >> 8, hostNumber & 0xff];
  // 02 marks a MAC address as locally chosen. The rest repeats the IP address, which helps in a capture.
  const mac = [2, 0, ...bytes].map((byte) => byte.toString(16).padStart(2, '0')).join(':');
  const device = network === 'external' ? 'eth0' : 'eth1';
  return {
    network,
    device,
    address: bytes.join('.'),
    mac,
    switch: plugged,
    link,
    shapes: link ? [link] : [],
  };
}

export function backendsIn(hosts: Host[]): Host[] {
  return hosts.filter(({ role }) => role === 'backend');
}

/** Linux's shortest retransmission timeout. Each host's routes stretch it by the slowdown. */
export const RTO_MIN_MS = 200;
