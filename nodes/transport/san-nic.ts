import type { San } from '../../topologies/hardware/costs.ts';

/** A node's modelled NIC on the SAN, which says when frames are due. With no model, they are due at once. */
export class SanNic {
  readonly counters = { sanTxBytes: 0, sanRxBytes: 0, sanTxPackets: 0, sanRxPackets: 0 };
  private sendsFromMs = 0;
  private receivesFromMs = 0;

  constructor(private readonly model: San | undefined) {}

  /** When a frame that is sent now will have reached the other NIC. */
  send(bytes: number, nowMs: number): number {
    this.counters.sanTxBytes += bytes;
    this.counters.sanTxPackets++;
    if (this.model === undefined) return 0;
    this.sendsFromMs = Math.max(nowMs, this.sendsFromMs) + this.busyMs(bytes);
    return this.sendsFromMs + this.model.latencyMs;
  }

  /** When it is really here: frames from several nodes take turns. */
  receive(bytes: number, dueMs: number): number {
    this.counters.sanRxBytes += bytes;
    this.counters.sanRxPackets++;
    if (this.model === undefined) return 0;
    return (this.receivesFromMs = Math.max(dueMs, this.receivesFromMs + this.busyMs(bytes)));
  }

  private busyMs(bytes: number): number {
    return this.model!.nicMs + bytes * this.model!.nicMsPerByte;
  }
}
