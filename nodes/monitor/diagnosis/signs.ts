/** Servers are judged this often, whatever the step of the series. */
export const WINDOW_MS = 1000;
/** A SYN that is ignored in a silence this long says nothing of sockets: the whole host may have been away. */
const SILENCE_MS = 500;
const SILENCES_KEPT = 8;
/** More answers in one window add nothing to what they show. */
const MOST_ANSWERS = 10_000;

/** The start of a response. */
export interface Answer {
  tookMs: number;
  /** Since the one before, and how many answered connections were open as that one began. */
  gapMs: number;
  heldBefore: number;
  /** Since a client last closed such a connection. */
  sinceReleaseMs: number;
}

/** What one server's packets showed in one window. */
export class Window {
  arrivals = 0;
  accepted = 0;
  refused = 0;
  /** SYNs that it ignored while it went on sending on other connections. */
  dropped = 0;
  timeouts = 0;
  /** Responses with status 503. */
  unavailable = 0;
  answered = 0;
  readonly answers: Answer[] = [];
  // The rest is as of the window's end.
  waiting = 0;
  /** How long those have waited that no later request has overtaken. */
  readonly stalledMs: number[] = [];
  /** Connections on which it has not even acknowledged what the client sent. */
  hanging = 0;
}

/** Collects the signs of one server's health. */
export class Signs {
  window = new Window();
  /** When it last sent anything. */
  heardMs = -Infinity;
  /** The SYNs that it has ignored since then, and the time of the first. */
  ignored = 0;
  ignoredSinceMs = Infinity;
  /** The SYNs that it has refused since it last accepted one, and the time of the first. */
  refusedInARow = 0;
  refusedSinceMs = 0;
  lastDropMs = -Infinity;
  quickestMs = Infinity;
  private readonly silences: [fromMs: number, toMs: number][] = [];
  /** Connections that have been answered, and that their clients have not closed. Each holds a prefork process. */
  private held = 0;
  private heldAtAnswer = 0;
  private releasedMs = -Infinity;
  private answeredMs: number;
  private newestAnsweredAskMs = -Infinity;

  constructor(
    readonly name: string,
    readonly firstMs: number,
  ) {
    this.answeredMs = firstMs;
  }

  onHeard(nowMs: number): void {
    if (nowMs - this.heardMs > SILENCE_MS && this.silences.push([this.heardMs, nowMs]) > SILENCES_KEPT)
      this.silences.shift();
    this.heardMs = nowMs;
    this.ignored = 0;
    this.ignoredSinceMs = Infinity;
  }

  onArrival(): void {
    this.window.arrivals++;
  }

  onAccepted(): void {
    this.window.accepted++;
    this.refusedInARow = 0;
  }

  onRefused(nowMs: number): void {
    this.window.refused++;
    if (this.refusedInARow++ === 0) this.refusedSinceMs = nowMs;
  }

  onIgnored(sentMs: number): void {
    if (sentMs >= this.heardMs) {
      this.ignored++;
      this.ignoredSinceMs = Math.min(this.ignoredSinceMs, sentMs);
    } else if (!this.silences.some(([fromMs, toMs]) => sentMs >= fromMs && sentMs <= toMs)) {
      this.window.dropped++;
      this.lastDropMs = Math.max(this.lastDropMs, sentMs);
    }
  }

  onAnswer(askedMs: number, answeredMs: number): void {
    const tookMs = answeredMs - askedMs;
    if (this.window.answered++ < MOST_ANSWERS)
      this.window.answers.push({
        tookMs,
        gapMs: answeredMs - this.answeredMs,
        heldBefore: this.heldAtAnswer,
        sinceReleaseMs: answeredMs - this.releasedMs,
      });
    this.answeredMs = answeredMs;
    this.heldAtAnswer = this.held;
    this.quickestMs = Math.min(this.quickestMs, tookMs);
    this.newestAnsweredAskMs = Math.max(this.newestAnsweredAskMs, askedMs);
  }

  onStatus(status: string): void {
    if (status === '503') this.window.unavailable++;
  }

  onHeld(): void {
    this.held++;
  }

  onReleased(nowMs: number): void {
    this.held--;
    this.releasedMs = nowMs;
  }

  onTimeout(): void {
    this.window.timeouts++;
  }

  onWaiting(askedMs: number, nowMs: number): void {
    this.window.waiting++;
    // One that later requests have overtaken is slow by its nature, as a long poll is.
    if (askedMs > this.newestAnsweredAskMs) this.window.stalledMs.push(nowMs - askedMs);
  }

  onHanging(): void {
    this.window.hanging++;
  }
}
