import { sum } from '../../../common/numbers.ts';
import { keptConnections } from '../../../cluster/job/server-threads.ts';
import { ArrivalPath } from '../../../cluster/hardware/charges.ts';
import { backendsOf, longestPauseMs, relays } from '../../../topologies/topology.ts';
import type { Request } from '../../accept/request-reader.ts';
import { type Child, type ChildSpec, startChild } from '../../host/child.ts';
import { type Context, ownHost } from '../../host/program.ts';
import { hasBody } from '../../http/body.ts';
import { keepsAlive } from '../../http/head.ts';
import { type Pipe, splice } from '../../io/pipe.ts';
import { Stream } from '../../io/stream.ts';
import { SOCK_SEQPACKET, SOCK_STREAM, socketPair } from '../../native/sockets.ts';
import { close } from '../../native/sys.ts';
import { accessLogFile, PRELOAD_FILE } from '../../protocol/layout.ts';
import { Exchange } from '../../relay/exchange.ts';
import { Pool } from '../../relay/pool.ts';
import { DescriptorChannel } from './descriptor-channel.ts';
import {
  arrivalByPipe,
  POOLED_IDLE_SECONDS,
  type Server,
  type ServerSetup,
  STALL_SECONDS,
} from './server.ts';

/** Where a server is told to listen. The preload library swaps each such socket for one to this process. */
export const FIRST_PORT = 8080;
/** The variables that load the preload library into a server. */
export const PRELOADING = { LD_PRELOAD: PRELOAD_FILE, BATONNET_ACCEPT_FD: '3' };
/** Apache's own default. */
const KEEP_ALIVE_SECONDS = 5;

export interface Timeouts {
  timeoutSeconds: number;
  keepAliveSeconds: number;
}

/** In real time. */
export function timeoutsFor({ topology, loop }: Context): Timeouts {
  const slowed = (seconds: number): number => Math.ceil(seconds * loop.slowdown);
  return {
    timeoutSeconds: slowed(STALL_SECONDS),
    keepAliveSeconds: relays(topology)
      ? POOLED_IDLE_SECONDS
      : slowed(KEEP_ALIVE_SECONDS + longestPauseMs(topology) / 1000),
  };
}

export function accessLogOf(context: Context): string | undefined {
  return backendsOf(context.topology)[ownHost(context).index].accessLog
    ? accessLogFile(context.name)
    : undefined;
}

export interface Listening {
  /** It listens at one port, or at one for each arrival path. */
  ports: number;
  /** Whether it is lent a client's socket for each request that this process has read. */
  borrowsSockets: boolean;
}

/** An unmodified web server in a process of its own, which gets its connections from this one. */
export class StockServer implements Server {
  private readonly child: Child;
  private readonly channels: DescriptorChannel[];
  /** By arrival path: for requests that this process has already read, and so must pass on. */
  private readonly pools: Pool[];

  constructor(
    private readonly setup: ServerSetup,
    child: ChildSpec,
    private readonly listening: Listening,
  ) {
    const { loop, topology } = setup.context;
    const pairs = Array.from({ length: listening.ports }, () => socketPair(SOCK_SEQPACKET));
    const kept = listening.borrowsSockets ? 0 : keptConnections(topology);
    this.channels = pairs.map(([ours, theirs]) => new DescriptorChannel(loop, ours, theirs));
    this.pools = Object.values(ArrivalPath).map((arrival) => new Pool(() => this.connect(arrival), kept));
    this.child = startChild({ ...child, descriptors: pairs.map(([, theirs]) => theirs) });
  }

  cpuSeconds(): number {
    return this.child.cpuSeconds();
  }

  waiting(): number {
    return sum(this.channels.map((channel) => channel.waitingCount()));
  }

  pids(): number[] {
    return this.child.pids();
  }

  processes(): number {
    return this.child.children();
  }

  serve(fd: number, arrival: ArrivalPath): void {
    this.channels[arrival % this.channels.length].pass(fd, arrival);
  }

  /** The server can take a kernel socket as it is. It knows nothing of the SAN, so this process stands between. */
  servePipe(pipe: Pipe): void {
    const { context, closeWatcher } = this.setup;
    const arrival = arrivalByPipe(context.topology);
    if (!(pipe instanceof Stream)) return splice(pipe, this.connect(arrival));
    this.serve(pipe.fd, arrival);
    // If the other node fails, only this process can free the server's thread.
    if (context.membership) closeWatcher.hold({ fd: pipe.release(), clientClosed: false, onClosed() {} });
    else pipe.close();
  }

  answer(request: Request, arrival: ArrivalPath, done: () => void): void {
    const { stream, head, received, requestReader } = request;
    if (!this.listening.borrowsSockets || hasBody(head) || !(stream instanceof Stream))
      return new Exchange(request, this.pools[arrival], done).start();
    this.channels[0].lend(stream.fd, arrival, received.subarray(0, head.lengthBytes), (staysOpen) => {
      done();
      if (staysOpen && keepsAlive(head))
        requestReader.awaitRequest(stream, received.subarray(head.lengthBytes));
      else requestReader.hangUp(stream);
    });
  }

  private connect(arrival: ArrivalPath): Stream {
    const [ours, theirs] = socketPair(SOCK_STREAM);
    this.serve(theirs, arrival);
    close(theirs);
    return new Stream(this.setup.context.loop, ours);
  }
}
