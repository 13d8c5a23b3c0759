import type { StockProgram } from './stock-program.ts';

/** A web server that back-ends can run. */
export interface ServerKind {
  /** What reports call it. */
  label: string;
  /** Null if it needs nothing installed. */
  program: StockProgram | null;
  /** Whether it is started as a user who is not root. */
  dropsRoot: boolean;
  /** The bytes of a reply's head, as real runs send it. The simulator puts them on shaped links. */
  replyHeadBytes: number;
  /** The same on a connection that stays open: under HTTP/1.1, and when a node that relays asks for that. */
  keptHeadBytes: { byDefault: number; whenAsked: number };
  /** Whether each open connection takes one of its threads, so that it must be told how many to expect. */
  needsThreadPerConnection: boolean;
  /** Whether it takes `backends.accessLog`, and `backends.processes`. */
  keepsAccessLog: boolean;
  hasProcessPool: boolean;
  /** Whether it is a process apart from the node agent, so that a cgroup can bound its reads for `storage: real`. */
  runsApart: boolean;
}

const declared = {
  apache: {
    label: 'Apache',
    program: { isExtra: false, command: 'apache2', versionFlag: '-v' },
    dropsRoot: true,
    replyHeadBytes: 247,
    keptHeadBytes: { byDefault: 228, whenAsked: 281 },
    needsThreadPerConnection: true,
    keepsAccessLog: true,
    hasProcessPool: true,
    runsApart: true,
  },
  nginx: {
    label: 'nginx',
    program: { isExtra: true, command: 'nginx', versionFlag: '-v', debianPackage: 'nginx' },
    dropsRoot: false,
    replyHeadBytes: 272,
    keptHeadBytes: { byDefault: 277, whenAsked: 277 },
    needsThreadPerConnection: false,
    keepsAccessLog: true,
    hasProcessPool: false,
    runsApart: true,
  },
  builtin: {
    label: 'the built-in server',
    program: null,
    dropsRoot: false,
    replyHeadBytes: 83,
    keptHeadBytes: { byDefault: 88, whenAsked: 88 },
    needsThreadPerConnection: false,
    keepsAccessLog: false,
    hasProcessPool: false,
    runsApart: false,
  },
  /** `backends.command` or `backends.image` chooses it. It is never simulated. */
  own: {
    label: 'your own server',
    program: null,
    dropsRoot: false,
    replyHeadBytes: NaN,
    keptHeadBytes: { byDefault: NaN, whenAsked: NaN },
    needsThreadPerConnection: false,
    keepsAccessLog: false,
    hasProcessPool: false,
    runsApart: true,
  },
} satisfies Record<string, ServerKind>;

export type ServerName = keyof typeof declared;
/** By their name in a topology file. nodes/backend/servers/registry.ts starts each. */
export const servers: Record<ServerName, ServerKind> = declared;
export const DEFAULT_SERVER: ServerName = 'apache';
/** Those that `backends.server` can name. */
export const { own: OWN_SERVER, ...namedServers } = servers;
