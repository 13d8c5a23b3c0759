import type { Timeline } from '../hardware/timeline.ts';
import type { Connection } from './connection.ts';
import type { Origins } from './addressees.ts';

const LOOKS_A_PATIENCE = 8;

/**
 * A crashed host sends no reset, so a client would wait for it until its timeout. This probes quiet connections, and
 * gives one up when nothing at all comes from its address. On a link that is only congested, something does.
 */
export class SilenceWatch {
  readonly connections = new Set<Connection>();
  /** By origin. */
  private readonly heardMs = new Map<number, number>();

  constructor(
    private readonly timeline: Timeline,
    private readonly patienceMs: number,
    private readonly origins: Origins,
    private readonly giveUp: (connection: Connection) => void,
  ) {
    timeline.repeat(patienceMs / LOOKS_A_PATIENCE, () => this.look());
  }

  onHeard(origin: number): void {
    this.heardMs.set(origin, this.timeline.nowMs);
    this.origins.onHeard(origin);
  }

  private look(): void {
    const { timeline, patienceMs, heardMs } = this;
    const silences = [...this.connections].map((connection) => ({ connection, ms: connection.silentMs() }));
    for (const { connection, ms } of silences) {
      if (connection.isEstablished())
        heardMs.set(
          connection.origin,
          Math.max(heardMs.get(connection.origin) ?? -Infinity, timeline.nowMs - ms),
        );
    }
    for (const { connection, ms } of silences) {
      const isAddressSilent = timeline.nowMs - (heardMs.get(connection.origin) ?? -Infinity) >= patienceMs;
      if (ms >= patienceMs && isAddressSilent) this.origins.onSilence(connection.origin, timeline.nowMs);
      if (ms >= patienceMs && (isAddressSilent || !connection.isEstablished())) this.giveUp(connection);
      else if (ms >= patienceMs / 2) connection.probe();
    }
  }
}
