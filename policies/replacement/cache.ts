/** A node's main memory, which holds whole files. */
export interface Cache {
  readonly usedBytes: number;
  /** Whether the target is cached. A hit counts as a use. */
  lookUp(target: number): boolean;
  /** Adds a target that is not cached, evicting others to make room. One that could never fit is left out. */
  add(target: number, sizeBytes: number): void;
}
