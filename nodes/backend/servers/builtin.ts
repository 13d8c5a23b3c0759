import { Way } from '../../../cluster/hardware/charges.ts';
import { headTimeoutMsOf } from '../../../topologies/topology.ts';
import { Acceptor, type Request } from '../../accept/acceptor.ts';
import { Deadlines } from '../../io/deadlines.ts';
import type { Pipe } from '../../io/pipe.ts';
import { Stream } from '../../io/stream.ts';
import { duplicate } from '../../native/sockets.ts';
import { Reply } from './builtin-reply.ts';
import {
  pipeWayOf,
  POOLED_IDLE_SECONDS,
  type Server,
  type ServerSetup,
  STALL_SECONDS,
  wayOnConnection,
} from './server.ts';

/** An event-driven server of static files, as PRESS is. It runs in the node agent, so it can write straight into the SAN. */
export class BuiltinServer implements Server {
  /** For clients' connections, by their way. */
  private readonly acceptors: Acceptor[];
  private readonly pooled: Acceptor;
  private readonly stalls: Deadlines<Reply>;

  constructor(private readonly setup: ServerSetup) {
    const { loop, topology } = setup.context;
    const acceptorFor = (way: Way, limitMs: number): Acceptor =>
      new Acceptor(loop, limitMs, (request) =>
        this.reply(request, wayOnConnection(way, request.isLater, topology)),
      );
    this.acceptors = Object.values(Way).map((way) => acceptorFor(way, headTimeoutMsOf(topology)));
    this.pooled = acceptorFor(pipeWayOf(topology), 1000 * POOLED_IDLE_SECONDS);
    this.stalls = new Deadlines(loop, 1000 * STALL_SECONDS, (reply) => reply.abort());
  }

  serve(fd: number, way: Way): void {
    this.acceptors[way].awaitRequest(new Stream(this.setup.context.loop, duplicate(fd)));
  }

  servePipe(pipe: Pipe): void {
    this.pooled.awaitRequest(pipe);
  }

  answer(request: Request, way: Way, done: () => void): void {
    this.reply(request, way, done);
  }

  cpuSeconds(): number {
    return 0;
  }

  private reply(request: Request, way: Way, done?: () => void): void {
    new Reply(request, { ...this.setup, stalls: this.stalls, way, done }).start();
  }
}
