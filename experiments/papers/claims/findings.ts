import { hasParams } from '../../../reports/figures/sweep-values.ts';
import {
  isFailed,
  isFlagged,
  isLowerBound,
  type PointResult,
  type Results,
} from '../../../reports/results.ts';
import type { WorkloadStats } from '../../../traces/statistics/stats.ts';
import type { Reproduction } from '../reproduction.ts';

type Params = Record<string, unknown>;

/** What was asked for is not in the results. */
class NotRun extends Error {}

/** Looks results up, and notes which were used, so that a claim can say where its value comes from. */
export class Findings {
  readonly used: PointResult[] = [];
  readonly parts = new Set<string>();
  /** The workloads whose statistics were used. */
  readonly standIns = new Set<string>();
  /** A latency may be flagged in a point that passes as a whole. */
  hasFlaggedLatency = false;

  /** `inPlaceOf` gives the part that is looked in, for the part that a claim names. */
  constructor(
    readonly reproduction: Pick<Reproduction, 'parts' | 'workloads' | 'traces'>,
    private readonly inPlaceOf: (part: string) => string = (part) => part,
  ) {}

  points(part: string, params: Params = {}): PointResult[] {
    const points = this.resultsOf(part)?.points.filter((point) => hasParams(point, params)) ?? [];
    if (points.length === 0) throw new NotRun();
    this.used.push(...points);
    return points;
  }

  point(part: string, params: Params): PointResult {
    const [point, other] = this.points(part, params);
    // A user's --set may have added a key to the sweep. To take any one of its values would mislead.
    if (other) throw new NotRun();
    // Its throughput of 0 would meet any upper bound.
    if (isFailed(point)) throw new NotRun();
    return point;
  }

  /** In ms. A lower bound, like a failed point, can settle no claim. */
  latency(part: string, params: Params, name: 'mean' | 'p50'): number {
    const point = this.point(part, params);
    if (isLowerBound(point, `latencyMs.${name}`)) throw new NotRun();
    this.hasFlaggedLatency ||= isFlagged(point, `latencyMs.${name}`);
    return point.latencyMs[name];
  }

  /** One point's throughput over another's. `both` has what they share. */
  gain(part: string, one: Params, other: Params, both: Params = {}): number {
    return (
      this.point(part, { ...both, ...one }).throughput / this.point(part, { ...both, ...other }).throughput
    );
  }

  /** Calls back with each value that a key has in a part's sweep. */
  over(part: string, key: string, valueAt: (params: Params) => number): number[] {
    const values = new Set(this.resultsOf(part)?.sweep.params.map((params) => params[key]));
    if (values.size === 0) throw new NotRun();
    return [...values].map((value) => valueAt({ [key]: value }));
  }

  workload(name: string): WorkloadStats {
    if (!(name in this.reproduction.workloads)) throw new NotRun();
    this.standIns.add(name);
    return this.reproduction.workloads[name];
  }

  private resultsOf(part: string): Results | undefined {
    const name = this.inPlaceOf(part);
    this.parts.add(name);
    return this.reproduction.parts[name];
  }
}

/** Undefined if it needs what did not run. */
export function ifRun<T>(make: () => T): T | undefined {
  try {
    return make();
  } catch (error) {
    if (error instanceof NotRun) return undefined;
    throw error;
  }
}

export const nodes = (count: number): Params => ({ 'backends.count': count });
