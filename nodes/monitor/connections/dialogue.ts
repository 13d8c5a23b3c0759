import type { Oddities } from '../../../cluster/counters/monitoring.ts';
import { type MessageListener, MessageReader, type Side } from './messages.ts';
import { ProxyHeaderFilter } from './proxy-header.ts';
import { Reassembly } from './reassembly.ts';

/** So that a client that is never answered cannot fill the memory. */
const MOST_PENDING = 1000;

/** Hears what a client and a server say to each other. */
export interface DialogueListener {
  readonly nowMs: number;
  onRequest(): void;
  onResponse(status: string): void;
  /** The server has sent its first bytes on the connection. */
  onServing(): void;
  /** It began to answer at one time what was asked at the other. */
  onAnswer(askedMs: number, answeredMs: number): void;
  onTransfer(tookMs: number): void;
}

/** Pairs a connection's requests with its responses. Of another protocol, such as TLS, it times the first exchange. */
export class Dialogue implements MessageListener {
  readonly streams: Record<Side, Reassembly>;
  isHttp = false;
  clientHasSpoken = false;
  serverHasSpoken = false;
  private readonly requests: MessageReader;
  private readonly responses: MessageReader;
  /** Those that have no response yet, each with the time of its last byte. */
  private readonly pending: { method: string; askedMs: number }[] = [];
  /** When the client sent something that is not HTTP, if the server has yet to answer. */
  private greetedMs = NaN;
  private responseStartMs = 0;
  private responseEndMs = 0;

  constructor(
    private readonly listener: DialogueListener,
    private readonly isMidStream: boolean,
    oddities: Oddities,
  ) {
    this.requests = new MessageReader('client', this, isMidStream);
    this.responses = new MessageReader('server', this, isMidStream);
    this.streams = {
      client: new Reassembly(new ProxyHeaderFilter(this.requests), oddities),
      server: new Reassembly(this.responses, oddities),
    };
  }

  /** Since when it has been the server's turn to speak. NaN if it is not. */
  get waitingSinceMs(): number {
    const { pending, requests, responses } = this;
    if (pending.length === 0) return this.greetedMs;
    const isUploading = pending.length === 1 && requests.isInMessage && !requests.isLost;
    const isAnswering = responses.isInMessage && !responses.isLost;
    return isUploading || isAnswering ? NaN : pending[0].askedMs;
  }

  /** The connection has ended. */
  finish(): void {
    if (this.responses.endsWithConnection) this.responses.end();
  }

  onSent(side: Side): void {
    const { listener } = this;
    if (side === 'client') {
      this.clientHasSpoken = true;
      if (this.requests.isInMessage) this.noteAsked();
      else if (this.requests.isLost && !this.isHttp && !this.serverHasSpoken && !this.isMidStream)
        this.greetedMs = listener.nowMs;
      return;
    }
    this.responseEndMs = listener.nowMs;
    if (this.serverHasSpoken) return;
    this.serverHasSpoken = true;
    listener.onServing();
    if (!this.isHttp && !Number.isNaN(this.greetedMs)) listener.onAnswer(this.greetedMs, listener.nowMs);
    this.greetedMs = NaN;
  }

  onRequest(method: string): void {
    this.isHttp = true;
    if (this.pending.length < MOST_PENDING) this.pending.push({ method, askedMs: this.listener.nowMs });
    this.listener.onRequest();
  }

  onResponseStart(): void {
    this.responseStartMs = this.listener.nowMs;
  }

  onResponse(status: string): string {
    this.isHttp = true;
    const request = this.pending.shift();
    this.listener.onResponse(status);
    // A server may answer before it has the whole request.
    if (request)
      this.listener.onAnswer(Math.min(request.askedMs, this.responseStartMs), this.responseStartMs);
    return request?.method ?? 'GET';
  }

  onEnd(side: Side): void {
    if (side === 'client') return this.requests.isLost ? undefined : this.noteAsked();
    const { responses, listener } = this;
    const endMs = responses.endsWithConnection ? this.responseEndMs : listener.nowMs;
    listener.onTransfer(Math.max(0, endMs - this.responseStartMs));
    this.requests.isOver = responses.isOver;
  }

  private noteAsked(): void {
    if (this.pending.length > 0) this.pending[this.pending.length - 1].askedMs = this.listener.nowMs;
  }
}
