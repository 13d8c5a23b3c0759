// Written by "npm run generate" from the metrics in reports/metrics/. Do not edit it.

export interface Rates {
  /** `requests` a second. */
  throughput: number;
  /** With `rate: max`: the highest rate that met `slo`. */
  maxRate?: number;
  /** Of the modelled caches, the [page caches](storage.md#results), or as [your own server says](own-server.md#hits). Requests that share one disk read are each a miss. Null if nothing counts hits, or no request is cacheable. */
  hitRatio: number | null;
  /** The share of requests that missed a modelled cache, but shared another request's disk read. */
  sharedReadRatio?: number;
  /** The same, with each request weighed by its size. */
  byteHitRatio?: number | null;
  /** Emulated, with [real storage](storage.md#results): the bytes that the devices read, over those of the files that were asked for, in whole pages. */
  diskReadRatio?: number;
  /** Emulated, with [real storage](storage.md#results): the reads that the devices counted, for each request. */
  diskReadsPerRequest?: number;
  /** Emulated, with [real storage](storage.md#results): the mean size that a back-end's page cache had. */
  realCacheBytes?: number;
  /** With modelled back-ends: the share of the back-ends' CPU work that went into `wasted` replies. */
  wastedCpuRatio?: number;
  /** With `jiq`, `prequal` or your own policy: probes, their answers and words of idleness, for each request that ended. */
  policyMessagesPerRequest?: number;
  /** The share of requests that one serving node passed to another: 0 with a front-end. */
  forwardedRatio: number;
  /** The share of time in which a back-end's load was under 40% of `tLow`. */
  idle: number;
  /** With a front-end or a dispatcher: the share of requests that found the [admission limit](policies.md#the-admission-limit) reached. */
  heldBackRatio?: number;
  latencyMs: {
    /** From when a request was due to its last byte, of the [timed requests](latency.md#which-requests-are-timed). Percentiles are good to 0.1%. */
    mean: number;
    /** From when a request was due to its last byte, of the [timed requests](latency.md#which-requests-are-timed). Percentiles are good to 0.1%. */
    p50: number;
    /** From when a request was due to its last byte, of the [timed requests](latency.md#which-requests-are-timed). Percentiles are good to 0.1%. */
    p90?: number;
    /** From when a request was due to its last byte, of the [timed requests](latency.md#which-requests-are-timed). Percentiles are good to 0.1%. */
    p99: number;
    /** From when a request was due to its last byte, of the [timed requests](latency.md#which-requests-are-timed). Percentiles are good to 0.1%. */
    p999?: number;
    /** From when a request was due to its last byte, of the [timed requests](latency.md#which-requests-are-timed). Percentiles are good to 0.1%. */
    max?: number;
  };
  /** Real CPU time of all hosts but the clients and the monitor. The kernel charges a packet's whole journey to the process that sent it. Drawn with native hardware. */
  cpuMsPerRequest: number;
  /** Where back-ends accept: the hit ratio of the requests that were not forwarded. Null if there were none, or no cache is modelled. Caches count it [otherwise](caches.md#results). */
  localHitRatio?: number;
  /** Where back-ends accept: the share of requests that came before [PRESS](architectures.md#press) became locality-conscious. */
  obliviousRatio?: number;
  /** Where back-ends accept: broadcasts for each request, or under handoff for each connection. */
  loadBroadcastRatio?: number;
  /** Where back-ends accept: broadcasts for each request, or under handoff for each connection. */
  cacheBroadcastRatio?: number;
  /** With `persistent: rehandoff` or `forward`: the share of later requests that went to another node. */
  passedOnRatio?: number;
  /** With [cooperating caches](caches.md#results): of all requests, the hits in another cache than the one that was asked. */
  remoteHitRatio?: number;
  /** With [cooperating caches](caches.md#results): of the requests whose own cache was down. Null if there were none. */
  failureHitRatio?: number;
  /** With [cooperating caches](caches.md#results): ICP messages, requests and objects between caches. */
  peerMessagesPerRequest?: number;
  /** With [cooperating caches](caches.md#results): of ICP messages and objects between caches. */
  peerBytesPerRequest?: number;
  /** With [cooperating caches](caches.md#results): of objects from the origin. */
  originBytesPerRequest?: number;
  hashing?: {
    /** With [cooperating caches](caches.md#results): of a scheme that hashes. */
    balance: number;
    /** With [cooperating caches](caches.md#results): of a scheme that hashes. */
    moved: number;
    /** With [cooperating caches](caches.md#results): of a scheme that hashes. */
    spread: number;
  };
}

export interface Counts {
  /** Real time over emulated time, as it ran. */
  slowdown: number;
  /** Answered in full. */
  requests: number;
  /** Failed or timed out. */
  errors: number;
  /** Answered with the wrong bytes. */
  corrupt: number;
  /** Under way when the duration ended. Throughput leaves them out, and latency waits for them. */
  unfinished: number;
  /** With [`clients.retries`](clients.md#retries): attempts that followed a failed one. */
  retries?: number;
  /** With [`clients.hedge`](clients.md#hedging): second copies of slow requests. */
  hedges?: number;
  /** With modelled back-ends: replies that were made for an attempt that had been [given up](clients.md#wasted-work). */
  wasted?: number;
  /** Emulated: the segments that TCP sent again. */
  retransmits?: number;
  /** With [your own server](own-server.md): how often a connection found its listen queue full. */
  listenOverflows?: number;
  /** The measured part's length. */
  measuredSeconds: number;
  /** The bytes of replies' bodies. */
  bodyBytes: number;
  caches?: {
    /** With [cooperating caches](caches.md#results): of all caches together. */
    failureRequests: number;
    /** With [cooperating caches](caches.md#results): of all caches together. */
    failureHits: number;
    /** With [cooperating caches](caches.md#results): of all caches together. */
    peerMessages: number;
    /** With [cooperating caches](caches.md#results): of all caches together. */
    peerBytes: number;
    /** With [cooperating caches](caches.md#results): of all caches together. */
    copies: number;
    /** With [cooperating caches](caches.md#results): of all caches together. */
    originRequests: number;
    /** With [cooperating caches](caches.md#results): of all caches together. */
    originBytes: number;
    /** With [cooperating caches](caches.md#results): of all caches together. */
    malformedDatagrams: number;
    /** With [cooperating caches](caches.md#results): of all caches together. */
    unansweredQueries: number;
  };
}

export interface HostMetrics {
  /** Where there is more than one, a front-end's are what it admitted: connections, or under relay requests. */
  requests: number;
  /** Real CPU time. */
  cpuSeconds: number;
  /** What its NICs sent and received. */
  externalTxBytes: number;
  /** What its NICs sent and received. */
  externalRxBytes: number;
  /** What its NICs sent and received. */
  internalTxBytes: number;
  /** What its NICs sent and received. */
  internalRxBytes: number;
  /** On a SAN: what its NICs sent and received. */
  sanTxBytes?: number;
  /** On a SAN: what its NICs sent and received. */
  sanRxBytes?: number;
  /** Emulated, with caches: the ICP or DNS datagrams that it dropped. */
  malformedDatagrams?: number;
  /** Emulated: rehandoffs with unacknowledged bytes. */
  movedInFlight?: number;
  /** With modelled hardware: of its modelled CPU. */
  cpuUtilization?: number;
  /** Of its modelled disks, or of what `backends.disk` allows its real one. */
  diskUtilization?: number;
  /** A back-end's, if it counts hits. */
  hitRatio?: number;
  /** Emulated, with [real storage](storage.md#results): the mean size that its page cache had. */
  realCacheBytes?: number;
  /** Emulated, with [real storage](storage.md#results): the mean of what its server took beside the cache, since it started to serve. */
  serverMemoryBytes?: number;
  /** Emulated, with [real storage](storage.md#results): how often Linux had to make room in that cache. */
  timesCacheFull?: number;
  /** Emulated, with [real storage](storage.md#results): what its device read. */
  diskReadBytes?: number;
}
