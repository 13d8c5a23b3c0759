/** A stock load balancer that can do the front-end's work. */
export interface ProxyKind {
  /** What reports and errors call it. */
  label: string;
  /** The values of `frontend.balance` that it takes. The first is the default. */
  balances: readonly string[];
  /** How many times heavier one back-end may be than another. Absent if it takes no weights. */
  heaviestWeight?: number;
}
