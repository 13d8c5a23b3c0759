import { existsSync } from 'node:fs';
import type { Workload } from '../../traces/workload.ts';
import { mapFile } from '../native/shared-memory.ts';
import { SCOREBOARD_FILE, workloadFile } from '../protocol/layout.ts';

const [NEXT_REQUEST, REQUESTS_ENDED] = [0, 1];
const WARMED_UP_AT_BYTE = 8;

/** What the client hosts share, so that together they replay the workload once and in its order. */
export class Scoreboard {
  private readonly memory = mapFile(SCOREBOARD_FILE);
  private readonly counts = new Uint32Array(this.memory, 0, 2);
  private readonly warmedUp = new Float64Array(this.memory, WARMED_UP_AT_BYTE, 1);

  /** The index of the next request in the workload. */
  takeRequest(): number {
    return Atomics.add(this.counts, NEXT_REQUEST, 1);
  }

  /** Counts a request as ended, and returns how many have ended with it. */
  endRequest(): number {
    return Atomics.add(this.counts, REQUESTS_ENDED, 1) + 1;
  }

  /** When the last request of the warm-up ended. Infinity until it has. */
  get warmedUpAtMs(): number {
    return this.warmedUp[0] || Infinity;
  }

  set warmedUpAtMs(timeMs: number) {
    this.warmedUp[0] = timeMs;
  }
}

/** The workload, as the control plane has shared it. */
export function mapWorkload(): Workload {
  const numbers = (field: string): Float64Array => new Float64Array(mapFile(workloadFile(field)));
  const sizes = numbers('sizes');
  if (existsSync(workloadFile('requests')))
    return { sizes, requests: new Uint32Array(mapFile(workloadFile('requests'))) };
  return { sizes, cumulativeShares: numbers('cumulativeShares'), randomStream: numbers('randomStream')[0] };
}
