import type { Counters } from '../../../../cluster/counters/counters.ts';
import type { ArrivalPath } from '../../../../cluster/hardware/charges.ts';
import { taskOf } from '../../../../cluster/hardware/timeline.ts';
import type { Request } from '../../../accept/request-reader.ts';
import type { Child } from '../../../host/child.ts';
import { saysHit } from '../../../http/cache-status.ts';
import { type ReplyHead, withField } from '../../../http/head.ts';
import { NO_HANDLER, type Pipe } from '../../../io/pipe.ts';
import { Stream } from '../../../io/stream.ts';
import { endpoint, LOOPBACK } from '../../../native/sockets.ts';
import { labelIn } from '../../../protocol/label.ts';
import { OWN_SERVER_PORT, REQUEST_HEADER, SERVED_BY_HEADER } from '../../../protocol/layout.ts';
import { Exchange } from '../../../relay/exchange.ts';
import { withClientAddress } from '../../../relay/forwarded-for.ts';
import { Pool } from '../../../relay/pool.ts';
import { ReadingServer } from '../reading-server.ts';
import type { ServerSetup } from '../server.ts';
import { Pauser } from './pauser.ts';
import { startOwnProgram } from './program.ts';

const SERVER = endpoint(LOOPBACK, OWN_SERVER_PORT);

/**
 * The user's own server, which knows nothing of the cluster. The agent keeps each connection, whether it was handed off
 * or relayed, and passes its requests on over loopback.
 */
export class OwnServer extends ReadingServer {
  readonly ready: Promise<void>;
  private program: Child | undefined;
  /** Each connection to this node has one to the server, which so sees them open and close as it would alone. */
  private readonly pools = new WeakMap<Pipe, Pool>();
  private readonly pauser: Pauser;
  /** Present once the server has said of a reply that it was a hit or a miss. */
  private lookUps: { hits: number; misses: number } | undefined;

  constructor(setup: ServerSetup) {
    super(setup);
    const { context, activity } = setup;
    this.ready = startOwnProgram(context, activity!.spec).then((program) => void (this.program = program));
    this.pauser = new Pauser(context.loop, () => this.pids());
  }

  answer(request: Request, arrival: ArrivalPath, done?: () => void): void {
    const { machine, site } = this.setup;
    const document = machine && site.find(request.head.url);
    if (!document) return this.passOn(request, done);
    // Under `storage: real`, this takes no time, and counts whether the file is in the page cache.
    const { path, sizeBytes } = document;
    const served = { index: labelIn(request.head).index, target: site.targetAt(path), sizeBytes, arrival };
    machine.serve(
      served,
      taskOf(() => this.passOn(request, done)),
    );
  }

  cpuSeconds(): number {
    return this.program?.cpuSeconds() ?? 0;
  }

  pids(): number[] {
    return this.program?.pids() ?? [];
  }

  counters(): Counters {
    return this.setup.machine ? {} : { ...this.lookUps };
  }

  setSpeed(speed: number): void {
    this.pauser.setSpeed(speed);
  }

  private passOn(request: Request, done: (() => void) | undefined): void {
    // The node that relays has named the client already.
    const isRelayed = request.requestReader === this.pooled;
    const head = isRelayed ? request.head : withClientAddress(request);
    const end = this.begin(isRelayed);
    const onDone = (): void => {
      end();
      done?.();
    };
    new Exchange(request, this.poolOf(request.stream), onDone, {
      head: withField(head, REQUEST_HEADER, undefined),
      editReply: (reply) => this.onReply(reply),
      isOwnServer: true,
    }).start();
  }

  /** Counts a request as in flight, until the result is called. */
  private begin(isRelayed: boolean): () => void {
    const activity = this.setup.activity!;
    const { loop } = this.setup.context;
    const startMs = loop.nowMs;
    const foundInFlight = activity.inFlight++;
    if (isRelayed) activity.listener?.changeLoad(+1);
    return () => {
      if (isRelayed) activity.listener?.changeLoad(-1);
      activity.inFlight--;
      activity.onServed?.(foundInFlight, loop.nowMs - startMs);
    };
  }

  private onReply(head: ReplyHead): ReplyHead {
    const isHit = saysHit(head);
    if (isHit !== undefined) this.lookUps ??= { hits: 0, misses: 0 };
    // Some servers mark only their hits.
    if (this.lookUps) this.lookUps[isHit ? 'hits' : 'misses']++;
    return withField(head, SERVED_BY_HEADER, this.setup.context.name);
  }

  private poolOf(client: Pipe): Pool {
    let pool = this.pools.get(client);
    if (pool === undefined) {
      pool = new Pool(() => Stream.connect(this.setup.context.loop, SERVER, NO_HANDLER), 1);
      this.pools.set(client, pool);
      client.onClosed = pool.close.bind(pool);
    }
    return pool;
  }
}
