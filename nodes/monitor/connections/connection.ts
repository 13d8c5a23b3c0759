import { NO_NETWORK } from '../packets/cursor.ts';
import { ACK, FIN, RST, type Segment, SYN } from '../packets/decode.ts';
import { Dialogue, type DialogueListener } from './dialogue.ts';
import type { End } from './end.ts';
import { methodAt, type Side, statusAt } from './messages.ts';
import { proxyHeaderBytes } from './proxy-header.ts';
import type { Signs } from '../diagnosis/signs.ts';
import type { Tally } from '../tally.ts';

/** TCP sends a SYN again after a second, so one that has had no answer by this time was dropped. */
export const UNANSWERED_MS = 900;
/** A client that closes sooner may only be saying that it has no more to send. */
const GIVING_UP_MS = 500;
/** With fewer packets, one that was joined mid-stream may only be ending. */
const FEWEST_UNANSWERED = 3;
/** A connection that is silent for so long is taken to have ended unseen. */
const IDLE_MS = 15 * 60_000;

/** Follows one TCP connection, and tells the tally and its server's signs what it sees. */
export class Connection implements DialogueListener {
  /** For the table: the next with the same hash. */
  sibling: Connection | undefined = undefined;
  lastMs: number;
  /** Undefined once it has ended. */
  private dialogue: Dialogue | undefined;
  private isWeb = false;
  private signs: Signs | undefined = undefined;
  private readonly firstMs: number;
  /** The sequence number of the client's SYN, and its hop limit. */
  firstSequence: number | undefined = undefined;
  firstHopLimit = 0;
  /** The first virtual network that the client was seen in. */
  network = NO_NETWORK;
  /** Whether its SYN has had no answer. */
  isOpening: boolean;
  /** Whether the client has finished the handshake. */
  private isConfirmed: boolean;
  private readonly isMidStream: boolean;
  private wasIgnored = false;
  private hasTimedOut = false;
  /** Whether the server has answered, and the client has not yet closed. */
  private isHeld = false;
  /** Since when the server has owed an acknowledgement. NaN if it owes none. */
  private owedSinceMs = NaN;

  constructor(
    private readonly tally: Tally,
    public client: End,
    public server: End,
    { flags }: Segment,
  ) {
    this.firstMs = this.lastMs = tally.nowMs;
    this.isMidStream = this.isConfirmed = (flags & SYN) === 0;
    this.isOpening = (flags & (SYN | ACK)) === SYN;
    this.dialogue = new Dialogue(this, this.isMidStream, tally.oddities);
    if (this.isMidStream) tally.oddities.midStream++;
    if (tally.isWebServer(server)) this.watch();
  }

  get nowMs(): number {
    return this.tally.nowMs;
  }

  get isOpen(): boolean {
    return this.dialogue !== undefined;
  }

  /** Whether a segment between the same two ports starts another connection. */
  isSucceededBy({ flags, sequence }: Segment): boolean {
    if ((flags & (SYN | ACK)) !== SYN || sequence === this.firstSequence) return false;
    // A SYN may be captured after its answer.
    return this.firstSequence !== undefined || this.isMidStream || !this.isOpen;
  }

  sideOf({ source, sourcePort }: Segment): Side {
    return this.client.isAt(source, sourcePort) ? 'client' : 'server';
  }

  add(segment: Segment): void {
    const { flags, sequence, dataBytes, path } = segment;
    if (dataBytes > 0 && this.isMidStream && !this.isWeb) this.checkRoles(segment);
    const side = this.sideOf(segment);
    const end = this[side];
    if (side === 'client' && this.network === NO_NETWORK) this.network = segment.network;
    // A retransmission takes the same path again. A repeat on another is the same packet, captured further on.
    if (path !== end.path && end.hasSent && !this.isNews(side, segment)) return void this.tally.copies++;
    this.lastMs = this.nowMs;
    end.packets++;
    end.sequence = sequence;
    end.path = path;
    if (flags & SYN && side === 'client') this.firstHopLimit = segment.hopLimit;
    if (flags & ACK) end.acknowledged = segment.acknowledged;
    if (this.isWeb) this.tally.series.addBytes(side, segment.wireBytes);
    else end.uncountedBytes += segment.wireBytes;
    if (side === 'server') this.signs?.onHeard(this.nowMs);
    if (this.dialogue === undefined) return;

    const { streams } = this.dialogue;
    const dataAt = flags & SYN ? (sequence + 1) | 0 : sequence;
    if (flags & SYN) streams[side].startAt(dataAt);
    if (side === 'client') this.onClientSegment(segment);
    else this.onServerSegment(segment);
    if (flags & ACK) streams[side === 'client' ? 'server' : 'client'].onAcknowledged(segment.acknowledged);
    if (flags & RST) return this.end(side === 'client' && this.hasWaited(GIVING_UP_MS));
    if (dataBytes > 0) streams[side].add(dataAt, segment.data(), dataBytes);
    if (flags & FIN) end.finAt = (dataAt + dataBytes) | 0;
    if (flags & FIN && side === 'client') this.onClientClosed();
    if (this.isWhole('client') && this.isWhole('server')) this.end(false);
    // The other end's FIN will not be seen either.
    else if (this.isWhole(side) && this.isOneSided()) this.end(false);
  }

  /** Called once a second while it is open. */
  check(): void {
    const { nowMs, signs, tally } = this;
    if (this.isOpening) {
      this.noteIfIgnored();
      return this.hasWaited(tally.timeoutMs) ? this.end(true) : undefined;
    }
    // A flood of SYNs leaves many such, and so does a capture that misses the ends of connections.
    const isUnlikely =
      !this.isConfirmed || this.client.finAt !== undefined || this.server.finAt !== undefined;
    if (nowMs - this.lastMs > (isUnlikely ? tally.timeoutMs : IDLE_MS))
      return this.end(this.hasWaited(tally.timeoutMs));
    if (!this.server.hasSent || signs === undefined) return;
    if (nowMs - this.owedSinceMs >= UNANSWERED_MS) signs.onHanging();
    if (this.hasWaited(tally.timeoutMs)) this.timeOut();
    if (this.hasWaited(0) && !this.hasTimedOut) signs.onWaiting(this.dialogue!.waitingSinceMs, nowMs);
  }

  /** Reads what was held back. If the connection is over, as opposed to the capture, it is counted so. */
  end(isTimeout: boolean, isOver = true): void {
    const { dialogue, tally, client, server } = this;
    if (dialogue === undefined) return;
    if (this.isWeb && this.isOneSided()) tally.oddities.oneSided++;
    dialogue.streams.client.finish(client.finAt);
    dialogue.streams.server.finish(server.finAt);
    if (isOver) dialogue.finish();
    if (this.isWeb && !dialogue.isHttp && dialogue.clientHasSpoken) tally.oddities.notHttp++;
    if (this.signs && this.network !== NO_NETWORK) tally.onNetwork(this.signs, this.network);
    if (isTimeout) this.timeOut();
    this.dialogue = undefined;
    this.release();
    if (this.isWeb && isOver) tally.series.onClosed(dialogue.serverHasSpoken && !this.hasTimedOut);
  }

  onRequest(): void {
    this.watch();
    this.tally.onRequest();
  }

  onResponse(status: string): void {
    this.watch();
    this.tally.onResponse(status);
    this.signs?.onStatus(status);
  }

  onServing(): void {
    if (this.isHeld || this.client.finAt !== undefined || this.signs === undefined) return;
    this.isHeld = true;
    this.signs.onHeld();
  }

  onAnswer(askedMs: number, answeredMs: number): void {
    if (!this.isWeb) return;
    this.onServing();
    this.tally.series.addResponseTime(answeredMs - askedMs);
    this.signs?.onAnswer(askedMs, answeredMs);
  }

  onTransfer(tookMs: number): void {
    this.tally.series.addTransferTime(tookMs);
  }

  private timeOut(): void {
    if (this.hasTimedOut || !this.isWeb) return;
    this.hasTimedOut = true;
    this.tally.onTimeout();
    if (!this.isOpening) this.signs?.onTimeout();
  }

  /** From here on it counts in the indices. */
  private watch(): void {
    if (this.isWeb) return;
    const { tally, client, server } = this;
    this.isWeb = true;
    this.signs = tally.signsOf(server);
    tally.series.onOpened(!this.isMidStream);
    tally.series.addBytes('client', client.uncountedBytes);
    tally.series.addBytes('server', server.uncountedBytes);
    if (server.hasSent) this.signs?.onHeard(this.nowMs);
    if (!this.isMidStream) this.signs?.onArrival();
  }

  private onClientSegment({ flags, sequence, dataBytes }: Segment): void {
    if (flags & SYN) this.firstSequence = sequence;
    // It has had an answer, though the capture may not.
    else if (flags & ACK) {
      this.isOpening = false;
      this.isConfirmed = true;
    }
    if ((dataBytes > 0 || flags & FIN) && Number.isNaN(this.owedSinceMs)) this.owedSinceMs = this.nowMs;
  }

  private onServerSegment({ flags }: Segment): void {
    this.owedSinceMs = NaN;
    if (!this.isOpening || (flags & (SYN | RST)) === 0) return;
    this.noteIfIgnored();
    this.isOpening = false;
    if (flags & RST) this.signs?.onRefused(this.nowMs);
    else this.signs?.onAccepted();
  }

  private onClientClosed(): void {
    if (this.hasWaited(GIVING_UP_MS)) this.timeOut();
    this.release();
  }

  private release(): void {
    if (this.isHeld) this.signs!.onReleased(this.nowMs);
    this.isHeld = false;
  }

  private noteIfIgnored(): void {
    if (this.wasIgnored || !this.hasWaited(UNANSWERED_MS)) return;
    this.wasIgnored = true;
    this.signs?.onIgnored(this.firstMs);
  }

  /** Whether the client has been waiting for the server for so long. */
  private hasWaited(ms: number): boolean {
    if (this.isOpening) return this.nowMs - this.firstMs >= ms;
    return this.server.hasSent && this.nowMs - this.dialogue!.waitingSinceMs >= ms && !this.isOneSided();
  }

  /** Whether the capture has only one direction, as where replies go straight from a back-end to the client. */
  private isOneSided(): boolean {
    const { client, server } = this;
    const { isHttp, serverHasSpoken, streams } = this.dialogue!;
    if (client.hasSent && server.hasSent)
      return (
        !serverHasSpoken &&
        server.finAt === undefined &&
        client.acknowledged !== undefined &&
        !streams.server.hasReached(client.acknowledged - 1)
      );
    return this.isMidStream ? client.packets + server.packets >= FEWEST_UNANSWERED : isHttp;
  }

  /** Whether a side has closed, and all that it sent before has come. */
  private isWhole(side: Side): boolean {
    const { finAt } = this[side];
    return finAt !== undefined && this.dialogue!.streams[side].hasReached(finAt);
  }

  /** Whether a segment says anything that its side has not said. It may be cut differently, as a NIC splits and joins them. */
  private isNews(side: Side, { flags, sequence, acknowledged, dataBytes }: Segment): boolean {
    const end = this[side];
    if (flags & ACK && (end.acknowledged === undefined || ((acknowledged - end.acknowledged) | 0) > 0))
      return true;
    if (this.dialogue === undefined) return false;
    if (flags & RST || (flags & FIN && end.finAt === undefined)) return true;
    return dataBytes > 0 && !this.dialogue.streams[side].has(sequence, dataBytes);
  }

  /** With no handshake to go by, the roles were a guess. */
  private checkRoles(segment: Segment): void {
    const data = segment.data();
    const saysOtherwise =
      this.sideOf(segment) === 'client' ? statusAt(data) : methodAt(data) || proxyHeaderBytes(data);
    if (!this.isOpen || !saysOtherwise) return;
    [this.client, this.server] = [this.server, this.client];
    this.dialogue = new Dialogue(this, true, this.tally.oddities);
  }
}
