import { Connection } from '../../cluster/clients/connection.ts';
import type { Replayer } from '../../cluster/clients/replayer.ts';
import { ORIGIN_NAME, SERVICE_NAME } from '../../topologies/hosts.ts';
import { numbersRequests } from '../../topologies/topology.ts';
import { targetAt, urlOf, type Urls } from '../../traces/workload.ts';
import { phaseOf, sendProbe, TcpPhase } from '../handoff/tcp-repair.ts';
import type { Lateness } from '../host/lateness.ts';
import { keepsAlive } from '../http/head.ts';
import type { Deadlines } from '../io/deadlines.ts';
import type { Loop } from '../io/loop.ts';
import type { PipeHandler } from '../io/pipe.ts';
import { Stream } from '../io/stream.ts';
import { type Endpoint, localEndOf } from '../native/sockets.ts';
import { SystemError } from '../native/sys.ts';
import { monotonicMs } from '../protocol/clock.ts';
import { peerNumberOf } from '../protocol/hit-log.ts';
import { REQUEST_HEADER, SERVED_BY_HEADER, TARGET_URL_PREFIX } from '../protocol/layout.ts';
import type { HitFinder } from './hits.ts';
import { CUT_SHORT, type Outcome, ReplyCheck } from './reply-check.ts';

/** A closed loop that cannot get a socket would otherwise spin through the whole workload. */
const PAUSE_AFTER_UNSENT_MS = 10;

/** What the connections of one client host share. */
interface TcpClient extends Replayer {
  loop: Loop;
  isPersistent: boolean;
  deadlines: Deadlines<TcpConnection>;
  lateness: Lateness;
  nodeByName: Map<string, number>;
  /** Present under `records`. */
  findHit: HitFinder | undefined;
  writtenBytes: number;
  /** How many connections could not start, for want of a socket or a port. */
  unsent: number;
  addressOf(acceptingNode: number): Endpoint;
}

/** A client's real connection. It checks every reply. */
export class TcpConnection extends Connection implements PipeHandler {
  private stream: Stream | undefined;
  /** Of the reply that is due next. */
  private check: ReplyCheck | undefined;
  private openedMs = 0;
  private isOver = false;
  /** For the records: when the batch was sent, by the monotonic clock, and whether the reply at hand is of a hit. */
  private sentMs = 0;
  private isHit: boolean | undefined;

  constructor(private readonly client: TcpClient) {
    super();
  }

  open(): void {
    const { client } = this;
    const { loop } = client;
    this.openedMs = loop.nowMs;
    if (client.schedule.isOpenLoop) client.lateness.note();
    try {
      this.stream = Stream.connectWith(this.nextBatch(), loop, client.addressOf(this.acceptingNode), this);
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      // Both at one moment, so that the verdict sees each of these errors that is measured.
      const run = (): void => {
        client.unsent++;
        this.onError(error.message);
      };
      return loop.at(loop.nowMs + PAUSE_AFTER_UNSENT_MS, { run });
    }
    if (this.stream) return client.deadlines.start(this);
    // Not in this turn of the loop, which a closed loop that is refused again and again would never leave.
    loop.nextTurn({ run: () => this.onError('ECONNREFUSED') });
  }

  sendBatch(): void {
    if (this.stream === undefined) return this.open();
    this.stream.write(this.nextBatch());
    this.client.deadlines.start(this);
  }

  /** Under HTTP/1.0 it is the server that closes first. */
  close(): void {
    this.isOver = true;
    if (this.client.isPersistent) this.abandon();
  }

  abandon(): void {
    this.isOver = true;
    this.stream?.close();
    this.client.deadlines.cancel(this);
  }

  isEstablished(): boolean {
    return this.stream !== undefined && phaseOf(this.stream.fd).phase !== TcpPhase.synSent;
  }

  silentMs(): number {
    const { loop } = this.client;
    if (!this.isEstablished()) return loop.nowMs - this.openedMs;
    // While this process was held up, so probably were the others.
    return phaseOf(this.stream!.fd).unheardMs / loop.slowdown - loop.lateMs();
  }

  probe(): void {
    if (this.isEstablished()) sendProbe(this.stream!.fd);
  }

  onData(bytes: Buffer): void {
    const { client } = this;
    while (bytes.length > 0 && !this.isOver) {
      if (this.next === this.batchEnd) return this.onError('the server sent bytes that no request asked for');
      const isLast = this.next + 1 === this.batchEnd;
      const check = (this.check ??= this.newCheck());
      const hadHead = check.head !== undefined;
      const outcome = check.read(bytes, !isLast);
      if (check.head && !hadHead)
        this.isHit = client.findHit?.(check.head, {
          target: check.target,
          peer: peerNumberOf(localEndOf(this.stream!.fd)),
          sentMs: this.sentMs,
        });
      if (outcome === undefined) return;
      const { stream } = this;
      this.conclude(outcome);
      if (outcome.kind !== 'answered' || this.stream !== stream) return;
      bytes = bytes.subarray(bytes.length - outcome.restBytes);
    }
  }

  onEnd(): void {
    if (this.isOver) return this.abandon();
    this.conclude(this.check?.readEnd() ?? CUT_SHORT);
    if (this.isOver) this.abandon();
  }

  onError(cause: string): void {
    if (this.isOver) this.abandon();
    else this.client.onError(this, cause);
  }

  /** The reply to the oldest request has ended. */
  private conclude(outcome: Outcome): void {
    const { client, check } = this;
    this.check = undefined;
    if (outcome.kind === 'error') return this.onError(outcome.cause);
    if (outcome.kind === 'corrupt') return client.onCorrupt(this);
    const node = client.nodeByName.get(outcome.servedBy);
    if (node === undefined) return this.onError(`no ${SERVED_BY_HEADER} header names a back-end`);
    const isLast = this.next + 1 === this.batchEnd;
    if (isLast && client.isPersistent) client.deadlines.cancel(this);
    // A server may close after any reply. What is left then goes on a new connection, and nothing has failed.
    const isClosing = client.isPersistent && (this.stream!.readEnded || !keepsAlive(check!.head!));
    if (isClosing) {
      this.stream!.close();
      this.stream = undefined;
    }
    client.onAnswer(this, outcome.bodyBytes, node, this.isHit);
    if (isClosing && !isLast) this.open();
  }

  private nextBatch(): Buffer {
    let text = '';
    for (let request = this.next; request < this.batchEnd; request++) text += this.textOf(request);
    if (this.client.findHit) this.sentMs = monotonicMs();
    return Buffer.from(text);
  }

  private textOf(request: number): string {
    const { setup, isPersistent, proxies } = this.client;
    const target = targetAt(setup.workload, request);
    const logged = setup.topology.workload!.urls && urlOf(setup.workload as Urls, target);
    const line = `${logged?.path ?? TARGET_URL_PREFIX + target} HTTP/1.${isPersistent ? 1 : 0}`;
    const label = numbersRequests(setup.topology)
      ? `${REQUEST_HEADER}: ${request} ${setup.host.index}\r\n`
      : '';
    if (proxies === undefined) return `GET ${line}\r\nHost: ${logged?.host || SERVICE_NAME}\r\n${label}\r\n`;
    return `GET http://${ORIGIN_NAME}${line}\r\nHost: ${ORIGIN_NAME}\r\n${REQUEST_HEADER}: ${request} ${proxies.homeOf(request)}\r\n\r\n`;
  }

  private newCheck(): ReplyCheck {
    const { workload, topology } = this.client.setup;
    const target = targetAt(workload, this.next);
    const sizeBytes = topology.workload!.check === 'status' ? undefined : workload.sizes[target];
    return new ReplyCheck(target, sizeBytes, this.client.writtenBytes);
  }
}
