import type { Counters } from '../../../cluster/counters/counters.ts';
import type { Activity, BackendMachine } from '../../../cluster/hardware/backend-machine.ts';
import { ArrivalPath } from '../../../cluster/hardware/charges.ts';
import { mechanismOf } from '../../../topologies/parts/mechanisms.ts';
import type { Topology } from '../../../topologies/topology.ts';
import type { Request } from '../../accept/request-reader.ts';
import type { CloseWatcher } from '../../handoff/close-watcher.ts';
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
  /** Absent when nothing is modelled, unless it is there to count the hits of real storage. */
  machine: BackendMachine | undefined;
  /** Present for the user's own server, which keeps it up to date. */
  activity?: Activity;
  closeWatcher: CloseWatcher;
  lateness: Lateness;
}

/** The "serve" step: a web server, which the node agent brings connections to. */
export interface Server {
  /** Settles when it listens. Without one, it is ready when it has answered a request. */
  ready?: Promise<void>;
  /** Gives it its own descriptor of a connection. The caller still has to close `fd`. */
  serve(fd: number, arrival: ArrivalPath): void;
  /** Gives it a pipe on which another node relays requests. */
  servePipe(pipe: Pipe): void;
  /** Answers one request that this node has read, and gives the connection back to its reader. */
  answer(request: Request, arrival: ArrivalPath, done: () => void): void;
  /** Real time, apart from the agent's. */
  cpuSeconds(): number;
  /** The connections that it has been given and has not taken yet. */
  waiting?(): number;
  /** Those that it has started. It takes long to read. */
  processes?(): number;
  /** Of all its processes. Absent if it runs in the agent. */
  pids?(): number[];
  counters?(): Counters;
  /** For a `slow` fault, where no modelled CPU can take that. */
  setSpeed?(speed: number): void;
}

/** The arrival path of the requests that another node sends down a pipe. */
export function arrivalByPipe({ persistent }: Topology): ArrivalPath {
  return persistent === 'forward' ? ArrivalPath.fetched : ArrivalPath.carried;
}

/** That of a request on a connection that came by `arrival`. Only a client's own connection has later requests. */
export function arrivalOnConnection(arrival: ArrivalPath, isLater: boolean, topology: Topology): ArrivalPath {
  const isClients =
    arrival === ArrivalPath.direct || (mechanismOf(topology).movesConnection && !topology.persistent);
  return isLater && isClients ? ArrivalPath.later : arrival;
}
