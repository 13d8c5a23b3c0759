import type { MechanismName } from './mechanisms.ts';

/** A way to share out the steps of a request among hosts. cluster/node.ts starts each node's part from these traits. */
export interface Architecture {
  /** For reports and the manual. */
  description: string;
  /** The role of the hosts to which clients connect. */
  acceptingRole: 'frontend' | 'backend';
  /** The host that decides for the whole cluster, if there is one. Its settings are under the key of this name. */
  decider?: { role: 'frontend' | 'dispatcher'; label: string };
  /** Whether each back-end runs a policy of its own, and broadcasts its load. */
  everyNodeDecides: boolean;
  /** Whether the back-ends are caching proxies, which fetch from an origin server. */
  hasOrigin: boolean;
  defaultPolicy: string;
  /** Present if it works with no other mechanism, which is then the default. */
  onlyMechanism?: { name: MechanismName; because: string };
}

const declared = {
  frontend: {
    description: 'a front-end accepts and decides, and back-ends serve',
    acceptingRole: 'frontend',
    decider: { role: 'frontend', label: 'Front-end' },
    everyNodeDecides: false,
    hasOrigin: false,
    defaultPolicy: 'lard-r',
  },
  distributed: {
    description: 'every node accepts, decides and serves',
    acceptingRole: 'backend',
    everyNodeDecides: true,
    hasOrigin: false,
    defaultPolicy: 'press',
  },
  dispatcher: {
    description: 'every node accepts and serves, and a dispatcher decides',
    acceptingRole: 'backend',
    decider: { role: 'dispatcher', label: 'Dispatcher' },
    everyNodeDecides: false,
    hasOrigin: false,
    defaultPolicy: 'lard-r',
  },
  caches: {
    description: 'caching proxies, each with its own clients, fetch from one origin',
    acceptingRole: 'backend',
    everyNodeDecides: false,
    hasOrigin: true,
    defaultPolicy: 'robust',
    onlyMechanism: { name: 'relay', because: 'a cache answers its clients itself, and hands nothing off' },
  },
} satisfies Record<string, Architecture>;

export type ArchitectureName = keyof typeof declared;
/** By their name in a topology file. */
export const architectures: Record<ArchitectureName, Architecture> = declared;
export const DEFAULT_ARCHITECTURE: ArchitectureName = 'frontend';

export function architectureOf(topology: { architecture: ArchitectureName }): Architecture {
  return architectures[topology.architecture];
}

/** Whether clients connect to a front-end, and not straight to the back-ends. */
export function hasFrontend(topology: { architecture: ArchitectureName }): boolean {
  return architectureOf(topology).acceptingRole === 'frontend';
}
