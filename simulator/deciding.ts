import type { Batch, Choice } from '../policies/policy.ts';
import type { SimulatedConnection } from './connection.ts';
import type { SimulatedHost } from './host.ts';

/** Who decides, and how they learn what they need to. */
export interface Deciding {
  /** Gives a host that has just been made its part. */
  start(host: SimulatedHost): void;
  /** A request that is to be decided has reached the host that accepted its connection. */
  onArrival?(connection: SimulatedConnection): void;
  /** Must come to the connection's `sendTo` or `refuse`. */
  decide(connection: SimulatedConnection): void;
  /** For later requests of a connection that has been handed off. */
  decideBatch(connection: SimulatedConnection, batch: Batch, then: (choices: Choice[]) => void): void;
  /** All of a batch that was partly fetched from other nodes has been answered. */
  endBatch?(connection: SimulatedConnection): void;
  /** It has a new holder. */
  onHandoff?(connection: SimulatedConnection): void;
  /** It no longer counts toward any node's load. It may have ceased to already. */
  release(connection: SimulatedConnection): void;
}
