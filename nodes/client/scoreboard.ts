import type { Scoreboard } from '../../cluster/clients/replay-setup.ts';
import { mapFile } from '../native/shared-memory.ts';
import { SCOREBOARD_FILE } from '../protocol/layout.ts';

const NEXT_CONNECTION = 0;
const REQUESTS_ENDED = 1;
const WARMED_UP_AT_BYTE = 8;

/** The scoreboard, in memory that every client host has mapped. */
export class SharedScoreboard implements Scoreboard {
  private readonly memory = mapFile(SCOREBOARD_FILE);
  private counts = new Uint32Array(this.memory, 0, 2);
  private readonly warmedUp = new Float64Array(this.memory, WARMED_UP_AT_BYTE, 1);

  /** Sets the shared counts to 0, and counts apart from now on. */
  leave(): void {
    this.counts.fill(0);
    this.counts = new Uint32Array(2);
  }

  get taken(): number {
    return Atomics.load(this.counts, NEXT_CONNECTION);
  }

  get ended(): number {
    return Atomics.load(this.counts, REQUESTS_ENDED);
  }

  takeConnection(): number {
    return Atomics.add(this.counts, NEXT_CONNECTION, 1);
  }

  endRequest(): number {
    return Atomics.add(this.counts, REQUESTS_ENDED, 1) + 1;
  }

  get warmedUpAtMs(): number {
    return this.warmedUp[0] || Infinity;
  }

  set warmedUpAtMs(timeMs: number) {
    this.warmedUp[0] = timeMs;
  }
}
