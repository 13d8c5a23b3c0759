// What a cache needs of its engine.

/** RFC 2186: the header and the URL's closing zero. A query has the requester's address too. */
export const ICP_ANSWER_BYTES = 21;
export const ICP_QUERY_BYTES = 25;

/** A request, as caches pass it between them. */
export interface Wanted {
  target: number;
  /** Its index in the workload, or -1. */
  request: number;
  /** As an ICP message would have it, for counting those. */
  urlBytes: number;
}

export interface Document {
  sizeBytes: number;
  /** False for an error. */
  isCacheable: boolean;
}

/** Where a cache found a document: in itself, in another cache, or at the origin. */
export type Source = 'local' | 'remote' | 'origin';
export type Found<D> = (document: D, source: Source) => void;

/** What each engine does in its own way. */
export interface Surroundings<W extends Wanted, D extends Document> {
  /** The cache only knows what it holds. These three keep the documents themselves. */
  stored(target: number): D;
  store(target: number, document: D): void;
  discard(target: number): void;
  fromOrigin(wanted: W, then: (document: D) => void): void;
  /** Comes to that cache's `servePeer`. It never calls back if the cache has failed. */
  fromPeer(
    peer: number,
    wanted: W,
    onlyIfCached: boolean,
    then: (document: D | undefined, isHit: boolean) => void,
  ): void;
  /** Comes to each cache's `answerQuery`. */
  query(peers: number[], wanted: W, onAnswer: (peer: number, isHit: boolean) => void): void;
  /** Comes to that cache's `takeCopy`. */
  copyTo(peer: number, target: number, document: D): void;
}
