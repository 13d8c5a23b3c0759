import { ArrivalPath } from '../../../cluster/hardware/charges.ts';
import { headTimeoutMsOf } from '../../../topologies/topology.ts';
import { RequestReader, type Request } from '../../accept/request-reader.ts';
import type { Pipe } from '../../io/pipe.ts';
import { Stream } from '../../io/stream.ts';
import { duplicate, peerOf, SHUT_WR, shutdown } from '../../native/sockets.ts';
import { labelIn } from '../../protocol/label.ts';
import {
  arrivalByPipe,
  arrivalOnConnection,
  POOLED_IDLE_SECONDS,
  type Server,
  type ServerSetup,
} from './server.ts';
import type { Document } from './site.ts';

/** A server for which the node agent reads each request itself. */
export abstract class ReadingServer implements Server {
  /** For clients' connections, by their arrival path. */
  private readonly readers: RequestReader[];
  /** For the pipes on which other nodes relay. */
  protected readonly pooled: RequestReader;

  constructor(protected readonly setup: ServerSetup) {
    const { loop, topology } = setup.context;
    const readerFor = (arrival: ArrivalPath, limitMs: number): RequestReader =>
      new RequestReader(loop, limitMs, (request) =>
        this.answer(request, arrivalOnConnection(arrival, request.isLater, topology)),
      );
    this.readers = Object.values(ArrivalPath).map((arrival) => readerFor(arrival, headTimeoutMsOf(topology)));
    this.pooled = readerFor(arrivalByPipe(topology), 1000 * POOLED_IDLE_SECONDS);
  }

  abstract answer(request: Request, arrival: ArrivalPath, done?: () => void): void;
  abstract cpuSeconds(): number;

  serve(fd: number, arrival: ArrivalPath): void {
    const stream = new Stream(this.setup.context.loop, duplicate(fd));
    // The caller may have the socket too, so closing this descriptor would send no FIN.
    stream.onRelease = () => shutdown(stream.fd, SHUT_WR);
    this.readers[arrival].awaitRequest(stream);
  }

  servePipe(pipe: Pipe): void {
    this.pooled.awaitRequest(pipe);
  }
}

/** Runs `then` when the modelled hardware has served a request's document. */
export function awaitHardware(
  { request, document, arrival }: { request: Request; document: Document; arrival: ArrivalPath },
  { context, machine, site, lateness }: ServerSetup,
  then: () => void,
): void {
  // Never from this call, or a long row of pipelined requests would overflow the stack.
  if (machine === undefined) return context.loop.soon({ run: then });
  const { head, stream } = request;
  machine.serve(
    {
      index: labelIn(head).index,
      target: site.targetAt(document.path),
      sizeBytes: document.sizeBytes,
      arrival,
      from: context.topology.records && stream instanceof Stream ? peerOf(stream.fd) : undefined,
    },
    lateness.task(then),
  );
}
