import { ratio, sum } from '../../common/numbers.ts';

const QUARTERS = 4;

/** For each quarter of the measured arrivals: how many there were, and the sum of the backlogs that they found. */
export interface BacklogData {
  arrivals: number[];
  sums: number[];
}

/**
 * An open loop's backlog is the requests that have arrived and not left. Random arrivals see it as it is on average,
 * so it is noted at each. Within the cluster's capacity it stays level, and beyond that it grows.
 */
export class BacklogMeter implements BacklogData {
  readonly arrivals = new Array<number>(QUARTERS).fill(0);
  readonly sums = new Array<number>(QUARTERS).fill(0);

  /** `share` of the measured arrivals came before this one. */
  note(share: number, backlog: number): void {
    const quarter = Math.min(QUARTERS - 1, Math.floor(QUARTERS * share));
    this.arrivals[quarter]++;
    this.sums[quarter] += backlog;
  }
}

/** The mean backlog in each quarter, from all the client hosts' meters. */
export function meanBacklogs(meters: BacklogData[]): number[] {
  return Array.from({ length: QUARTERS }, (_, quarter) =>
    ratio(sum(meters.map(({ sums }) => sums[quarter])), sum(meters.map(({ arrivals }) => arrivals[quarter]))),
  );
}
