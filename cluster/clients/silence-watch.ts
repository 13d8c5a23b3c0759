import type { Timeline } from '../hardware/timeline.ts';
import type { Connection } from './connection.ts';
import type { Addressees } from './addressees.ts';

const LOOKS_A_PATIENCE = 8;

/**
 * A crashed host sends no reset, so a client would wait for it until its timeout. This probes quiet connections, and
 * gives one up when nothing at all comes from its address. On a link that is only congested, something does.
 */
export class SilenceWatch {
  readonly connections = new Set<Connection>();
  /** By accepting node. */
  private readonly heardMs = new Map<number, number>();

  constructor(
    private readonly timeline: Timeline,
    private readonly patienceMs: number,
    private readonly addressees: Addressees,
    private readonly giveUp: (connection: Connection) => void,
  ) {
    timeline.repeat(patienceMs / LOOKS_A_PATIENCE, () => this.look());
  }

  onHeard(acceptingNode: number): void {
    this.heardMs.set(acceptingNode, this.timeline.nowMs);
    this.addressees.onHeard(acceptingNode);
  }

  private look(): void {
    const { timeline, patienceMs, heardMs } = this;
    const silences = [...this.connections].map((connection) => ({ connection, ms: connection.silentMs() }));
    for (const { connection, ms } of silences) {
      if (connection.isEstablished())
        heardMs.set(
          connection.acceptingNode,
          Math.max(heardMs.get(connection.acceptingNode) ?? -Infinity, timeline.nowMs - ms),
        );
    }
    for (const { connection, ms } of silences) {
      const isAddressSilent =
        timeline.nowMs - (heardMs.get(connection.acceptingNode) ?? -Infinity) >= patienceMs;
      if (ms >= patienceMs && isAddressSilent)
        this.addressees.onSilence(connection.acceptingNode, timeline.nowMs);
      if (ms >= patienceMs && (isAddressSilent || !connection.isEstablished())) this.giveUp(connection);
      else if (ms >= patienceMs / 2) connection.probe();
    }
  }
}
