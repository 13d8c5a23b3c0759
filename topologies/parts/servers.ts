/** A web server that back-ends can run. */
export interface ServerKind {
  /** What reports call it. */
  label: string;
  /** The bytes of a reply's head, as real runs send it. The simulator puts them on shaped links. */
  replyHeadBytes: number;
  /** Whether each open connection takes one of its threads, so that it must be told how many to expect. */
  needsThreadPerConnection: boolean;
  /** Whether it takes `backends.accessLog`, and `backends.processes`. */
  keepsAccessLog: boolean;
  hasProcessPool: boolean;
}

const declared = {
  apache: {
    label: 'Apache',
    replyHeadBytes: 247,
    needsThreadPerConnection: true,
    keepsAccessLog: true,
    hasProcessPool: true,
  },
  nginx: {
    label: 'nginx',
    replyHeadBytes: 272,
    needsThreadPerConnection: false,
    keepsAccessLog: true,
    hasProcessPool: false,
  },
  builtin: {
    label: 'the built-in server',
    replyHeadBytes: 83,
    needsThreadPerConnection: false,
    keepsAccessLog: false,
    hasProcessPool: false,
  },
} satisfies Record<string, ServerKind>;

export type ServerName = keyof typeof declared;
/** By their name in a topology file. nodes/backend/servers/registry.ts starts each. */
export const servers: Record<ServerName, ServerKind> = declared;
export const DEFAULT_SERVER: ServerName = 'apache';
