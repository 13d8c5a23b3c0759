import type { BackendMachine } from '../../../cluster/hardware/backend-machine.ts';
import { Way } from '../../../cluster/hardware/charges.ts';
import type { Topology } from '../../../topologies/topology.ts';
import type { Request } from '../../accept/acceptor.ts';
import type { Keeper } from '../../handoff/close-watcher.ts';
import type { Lateness } from '../../host/lateness.ts';
import type { Context } from '../../host/program.ts';
import type { Pipe } from '../../io/pipe.ts';
import type { Site } from './site.ts';

/** How long a client may send or read nothing in the middle of a request. It is Apache's own default. */
export const STALL_SECONDS = 300;
/** Relay's connections are persistent: a server must not close one just as a request goes out on it. */
export const POOLED_IDLE_SECONDS = 1_000_000;

export interface ServerSetup {
  context: Context;
  site: Site;
  /** Absent when nothing is modelled. */
  machine: BackendMachine | undefined;
  keeper: Keeper;
  lateness: Lateness;
}

/** The "serve" step: a web server, which the node agent brings connections to. */
export interface Server {
  /** Gives it its own descriptor of a connection. The caller still has to close `fd`. */
  serve(fd: number, way: Way): void;
  /** Gives it a pipe on which another node relays requests. */
  servePipe(pipe: Pipe): void;
  /** Answers one request that this node has read, and gives the connection back to its acceptor. */
  answer(request: Request, way: Way, done: () => void): void;
  /** Real time, apart from the agent's. */
  cpuSeconds(): number;
  /** The connections that it has been given and has not taken yet. */
  waiting?(): number;
  /** Those that it has started. It takes long to read. */
  processes?(): number;
}

/** The way of the requests that another node sends down a pipe. */
export function pipeWayOf({ persistent }: Topology): Way {
  return persistent === 'forward' ? Way.fetched : Way.carried;
}

/** The way of a request on a connection that came by `way`. Only a client's own connection has later requests. */
export function wayOnConnection(way: Way, isLater: boolean, { mechanism, persistent }: Topology): Way {
  const isClients = way === Way.direct || (mechanism === 'handoff' && persistent === undefined);
  return isLater && isClients ? Way.later : way;
}
