import { ArrivalPath } from '../../../cluster/hardware/charges.ts';
import { headTimeoutMsOf } from '../../../topologies/topology.ts';
import { RequestReader, type Request } from '../../accept/request-reader.ts';
import { Deadlines } from '../../io/deadlines.ts';
import type { Pipe } from '../../io/pipe.ts';
import { Stream } from '../../io/stream.ts';
import { duplicate } from '../../native/sockets.ts';
import { Reply } from './builtin-reply.ts';
import {
  arrivalByPipe,
  POOLED_IDLE_SECONDS,
  type Server,
  type ServerSetup,
  STALL_SECONDS,
  arrivalOnConnection,
} from './server.ts';

/** An event-driven server of static files, as PRESS is. It runs in the node agent, so it can write straight into the SAN. */
export class BuiltinServer implements Server {
  /** For clients' connections, by their arrival path. */
  private readonly readers: RequestReader[];
  private readonly pooled: RequestReader;
  private readonly stalls: Deadlines<Reply>;

  constructor(private readonly setup: ServerSetup) {
    const { loop, topology } = setup.context;
    const readerFor = (arrival: ArrivalPath, limitMs: number): RequestReader =>
      new RequestReader(loop, limitMs, (request) =>
        this.reply(request, arrivalOnConnection(arrival, request.isLater, topology)),
      );
    this.readers = Object.values(ArrivalPath).map((arrival) => readerFor(arrival, headTimeoutMsOf(topology)));
    this.pooled = readerFor(arrivalByPipe(topology), 1000 * POOLED_IDLE_SECONDS);
    this.stalls = new Deadlines(loop, 1000 * STALL_SECONDS, (reply) => reply.abort());
  }

  serve(fd: number, arrival: ArrivalPath): void {
    this.readers[arrival].awaitRequest(new Stream(this.setup.context.loop, duplicate(fd)));
  }

  servePipe(pipe: Pipe): void {
    this.pooled.awaitRequest(pipe);
  }

  answer(request: Request, arrival: ArrivalPath, done: () => void): void {
    this.reply(request, arrival, done);
  }

  cpuSeconds(): number {
    return 0;
  }

  private reply(request: Request, arrival: ArrivalPath, done?: () => void): void {
    new Reply(request, { ...this.setup, stalls: this.stalls, arrival, done }).start();
  }
}
