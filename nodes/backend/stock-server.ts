import { Queue } from '../../common/queue.ts';
import { keptConnections } from '../../engine/dispatch.ts';
import { Way } from '../../hardware/charges.ts';
import { isTraditional } from '../../topologies/topology.ts';
import type { Request } from '../accept/acceptor.ts';
import { type ChildSpec, startChild } from '../host/child.ts';
import type { Context } from '../host/program.ts';
import { type Loop, type Watch, WRITABLE } from '../io/loop.ts';
import { type Pipe, splice } from '../io/pipe.ts';
import { Stream } from '../io/stream.ts';
import { duplicate, sendDescriptor, SOCK_SEQPACKET, SOCK_STREAM, socketPair } from '../native/sockets.ts';
import { close } from '../native/sys.ts';
import { PRELOAD_FILE } from '../protocol/layout.ts';
import { Exchange } from '../relay/exchange.ts';
import { Pool } from '../relay/pool.ts';
import { POOLED_IDLE_SECONDS, type Server, STALL_SECONDS } from './server.ts';

/** Where a server is told to listen. The preload library swaps each such socket for one to this process. */
export const FIRST_PORT = 8080;
/** What a server's environment needs for that. */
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
  const isPooled = topology.mechanism === 'relay' && !isTraditional(topology);
  return {
    timeoutSeconds: slowed(STALL_SECONDS),
    keepAliveSeconds: isPooled ? POOLED_IDLE_SECONDS : slowed(KEEP_ALIVE_SECONDS),
  };
}

/** An unmodified web server in a process of its own, which gets its connections from this one. */
export class StockServer implements Server {
  readonly cpuSeconds: () => number;
  private readonly loop: Loop;
  private readonly doors: Door[];
  /** For requests that this process has already read, and so must pass on. */
  private readonly pool: Pool;

  /** It listens at one port, or at one for each way. */
  constructor({ loop, topology }: Context, child: ChildSpec, ports: number) {
    const pairs = Array.from({ length: ports }, () => socketPair(SOCK_SEQPACKET));
    this.loop = loop;
    this.doors = pairs.map(([ours]) => new Door(loop, ours));
    this.pool = new Pool(() => this.connect(Way.accepted), keptConnections(topology));
    this.cpuSeconds = startChild({ ...child, descriptors: pairs.map(([, theirs]) => theirs) });
    for (const [, theirs] of pairs) close(theirs);
  }

  serve(fd: number, way: Way): void {
    this.doors[way % this.doors.length].pass(fd, way);
  }

  /** The server can take a kernel socket as it is. It knows nothing of the SAN, so this process stands between. */
  servePipe(pipe: Pipe): void {
    if (!(pipe instanceof Stream)) return splice(pipe, this.connect(Way.carried));
    this.serve(pipe.fd, Way.carried);
    pipe.close();
  }

  answer(request: Request, done: () => void): void {
    new Exchange(request, this.pool, undefined, done).start();
  }

  private connect(way: Way): Stream {
    const [ours, theirs] = socketPair(SOCK_STREAM);
    this.serve(theirs, way);
    close(theirs);
    return new Stream(this.loop, ours);
  }
}

/** The socket from which the server accepts, and the connections for which it has no room yet. */
class Door {
  private readonly waiting = new Queue<{ fd: number; way: Way }>();
  private readonly room: Watch;

  constructor(
    loop: Loop,
    private readonly socket: number,
  ) {
    this.room = loop.watch(socket, 0, () => this.passWaiting());
  }

  pass(fd: number, way: Way): void {
    if (this.waiting.length === 0 && sendDescriptor(this.socket, fd, way) >= 0) return;
    this.waiting.push({ fd: duplicate(fd), way });
    this.room.set(WRITABLE);
  }

  private passWaiting(): void {
    for (let next = this.waiting.peek(); next; next = this.waiting.peek()) {
      if (sendDescriptor(this.socket, next.fd, next.way) < 0) return;
      close(this.waiting.shift()!.fd);
    }
    this.room.set(0);
  }
}
