// What generated workloads are made from. Users' compilers read this file, so it has only types.

export interface ZipfSpec {
  files: number;
  alpha: number;
  sizeBytes: number;
}

/** Artificial targets that together get a large share of all requests (LARD paper, section 4.2). */
export interface HotSpec {
  targets: number;
  share: number;
  sizeBytes: number;
}
