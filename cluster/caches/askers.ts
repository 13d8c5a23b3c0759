import type { Task } from '../hardware/timeline.ts';
import type { Document, Found, Source } from './surroundings.ts';

// Those who wait for a document at a cache. Each is one object for all its steps, which is much quicker than a closure for each.

export interface Asker<D extends Document> {
  /** The cache has the document. */
  onFound(document: D, source: Source): void;
}

/** What an asker needs of its cache. */
export interface Sender {
  readonly counters: Record<
    'hits' | 'misses' | 'hitBytes' | 'missBytes' | 'localHits' | 'failureRequests' | 'failureHits',
    number
  >;
  /** Runs `then` once the CPU has sent the document. */
  send(document: Document, isToPeer: boolean, then: Task): void;
}

export class ClientAsker<D extends Document> implements Asker<D>, Task {
  private document: D | undefined = undefined;
  private source: Source = 'origin';

  /** `isInFailure` if the cache that is responsible for the document has failed. */
  constructor(
    private readonly cache: Sender,
    private readonly isInFailure: boolean,
    private readonly then: Found<D>,
  ) {}

  onFound(document: D, source: Source): void {
    this.document = document;
    this.source = source;
    this.cache.send(document, false, this);
  }

  /** The document has been sent. */
  run(): void {
    const { counters } = this.cache;
    const { source, isInFailure } = this;
    const document = this.document!;
    if (source === 'origin') {
      counters.misses++;
      counters.missBytes += document.sizeBytes;
    } else {
      counters.hits++;
      counters.hitBytes += document.sizeBytes;
    }
    if (source === 'local') counters.localHits++;
    if (isInFailure) counters.failureRequests++;
    if (isInFailure && source !== 'origin') counters.failureHits++;
    this.then(document, source);
  }
}

/** Another cache. */
export class PeerAsker<D extends Document> implements Asker<D>, Task {
  private document: D | undefined = undefined;
  private isHit = false;

  constructor(
    private readonly cache: Sender,
    private readonly then: (document: D, isHit: boolean) => void,
  ) {}

  onFound(document: D, source: Source): void {
    this.document = document;
    this.isHit = source === 'local';
    this.cache.send(document, true, this);
  }

  /** The document has been sent. */
  run(): void {
    this.then(this.document!, this.isHit);
  }
}
