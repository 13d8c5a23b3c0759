import { InputError } from '../common/errors.ts';
import { countOf, formatNumber } from '../common/numbers.ts';
import { readLog } from '../traces/log.ts';
import { lengthOf, type Workload } from '../traces/workload.ts';
import { zipfWorkload } from '../traces/zipf.ts';
import type { WorkloadSource, WorkloadSpec } from './topology.ts';

/** How many requests of an endless workload are measured if the file sets no end. */
const DEFAULT_REQUESTS = 20_000;

export interface LoadedWorkload {
  workload: Workload;
  /** One sentence for a report. */
  description: string;
  /** Of a log's uncompressed bytes. */
  sha256?: string;
  warnings: string[];
}

/** Which part of a run is measured. A request counts by when it ends. What has no limit is Infinity. */
export interface ReplayPlan {
  warmupRequests: number;
  warmupMs: number;
  /** With the warm-up. */
  totalRequests: number;
  /** After the warm-up. */
  durationMs: number;
}

/** Loads workloads, and reads each log only once however many points replay it. */
export class WorkloadLoader {
  private readonly logs = new Map<string, LoadedWorkload>();

  async load(source: WorkloadSource, seed: number): Promise<LoadedWorkload> {
    if ('zipf' in source) {
      const description = `Synthetic: ${countOf(source.zipf.files, 'file')} with Zipf popularity, alpha ${source.zipf.alpha}.`;
      return { workload: zipfWorkload(source.zipf, seed), description, warnings: [] };
    }
    if (!this.logs.has(source.trace)) this.logs.set(source.trace, await loadLog(source.trace));
    return this.logs.get(source.trace)!;
  }
}

async function loadLog(path: string): Promise<LoadedWorkload> {
  const { workload, format, lines, sha256, warnings } = await readLog(path);
  const description =
    `A log in ${format} format: ${formatNumber(workload.requests.length)} of its ${countOf(lines, 'line')} ` +
    `are GETs with status 200, for ${countOf(workload.sizes.length, 'target')}.`;
  return { workload, description, sha256, warnings };
}

export function planReplay(spec: WorkloadSpec, workload: Workload): ReplayPlan {
  const length = lengthOf(workload);
  const durationMs = spec.durationMs ?? Infinity;
  const isEndless = length === Infinity && durationMs === Infinity;
  const requests = spec.requests ?? (isEndless ? DEFAULT_REQUESTS : Infinity);

  let warmupRequests = 0;
  let warmupMs = 0;
  if ('requests' in spec.warmup) warmupRequests = spec.warmup.requests;
  else if (length < Infinity) warmupRequests = Math.floor(spec.warmup.share * length);
  else if (requests < Infinity) warmupRequests = Math.round(spec.warmup.share * requests);
  else warmupMs = spec.warmup.share * durationMs;

  if (warmupRequests >= length) {
    throw new InputError(
      `workload.warmup is ${countOf(warmupRequests, 'request')}, but the workload has only ${formatNumber(length)}, ` +
        'so nothing would be measured. Make the warm-up shorter.',
    );
  }
  return { warmupRequests, warmupMs, totalRequests: Math.min(length, warmupRequests + requests), durationMs };
}
