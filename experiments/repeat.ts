import { sum } from '../common/numbers.ts';
import { interval95, mean } from '../common/statistics.ts';
import {
  comparedWith,
  type HostResult,
  type Measurement,
  type Rates,
  ratesOf,
  type Repeated,
} from '../reports/results.ts';

const COUNTS = ['requests', 'errors', 'corrupt', 'unfinished', 'measuredSeconds', 'bodyBytes'] as const;
const HOST_SHARES = ['cpuUtilization', 'diskUtilization', 'hitRatio'];

type Statistic = (values: number[]) => number;

/** The runs of one point as one result: rates and ratios are their means, and counts their sums. */
export function combineRuns(runs: Measurement[], firstSeed: number): Measurement & Repeated {
  const [first] = runs;
  if (runs.length === 1) return first;
  const errorCauses: Record<string, number> = {};
  for (const [cause, count] of runs.flatMap((run) => Object.entries(run.errorCauses)))
    errorCauses[cause] = (errorCauses[cause] ?? 0) + count;
  const reasons = runs.flatMap(({ fidelity }, round) =>
    fidelity.reasons.map((reason) => `Seed ${firstSeed + round}: ${reason}`),
  );

  const combined: Measurement = {
    ...first,
    ...Object.fromEntries(COUNTS.map((key) => [key, sum(runs.map((run) => run[key]))])),
    ...summarize(runs, mean),
    slowdown: Math.max(...runs.map(({ slowdown }) => slowdown)),
    errorCauses,
    busiest: combineBusiest(runs.flatMap(({ busiest }) => busiest ?? [])),
    fidelity: {
      ok: reasons.length === 0,
      reasons,
      hostCpu: first.fidelity.hostCpu && mean(runs.map(({ fidelity }) => fidelity.hostCpu!)),
    },
    ...(first.caches && pooled(runs)),
    ...(first.captures && { captures: runs.flatMap(({ captures }) => captures!) }),
    hosts: first.hosts.map((_, index) => combineHosts(runs.map(({ hosts }) => hosts[index]))),
  };
  const simulated = runs.flatMap((run) => run.simulated ?? []);
  return {
    ...(simulated.length > 0 ? comparedWith(combined, summarize(simulated, mean)) : combined),
    interval95: {
      ...summarize(runs, interval95),
      ...(first.caches && { failureHitRatio: pooledInterval(runs, combined.failureHitRatio!) }),
    },
    runs: runs.map((run, round) => {
      const { slowdown, requests, errors, corrupt } = run;
      return { seed: firstSeed + round, slowdown, requests, errors, corrupt, ...ratesOf(run) };
    }),
  };
}

/** A seed may have few failures, or none, so their hit ratio is not a mean of the seeds' own. */
function pooled(runs: Measurement[]): Partial<Measurement> {
  const caches = across(
    runs.map((run) => run.caches!),
    sum,
  );
  return { caches, failureHitRatio: caches.failureHits / caches.failureRequests };
}

/** The interval of a ratio of sums, from how far each seed's hits are from its share. It needs two seeds with failures. */
function pooledInterval(runs: Measurement[], ratio: number): number {
  const seeds = runs.map((run) => run.caches!).filter(({ failureRequests }) => failureRequests > 0);
  if (seeds.length < 2) return NaN;
  const residuals = seeds.map(({ failureHits, failureRequests }) => failureHits - ratio * failureRequests);
  return interval95(residuals) / mean(seeds.map(({ failureRequests }) => failureRequests));
}

function summarize(runs: Rates[], statistic: Statistic): Rates {
  return across(runs.map(ratesOf), statistic);
}

/** The statistic of each number in some objects of one shape. */
function across<T>(values: T[], statistic: Statistic): T {
  const [first] = values;
  if (typeof first === 'number') return statistic(values as number[]) as T;
  if (first === null) return first;
  const keys = Object.keys(first as object) as (keyof T)[];
  return Object.fromEntries(
    keys.map((key) => [
      key,
      across(
        values.map((value) => value[key]),
        statistic,
      ),
    ]),
  ) as T;
}

function combineHosts(runs: HostResult[]): HostResult {
  const keys = Object.keys(runs[0]).filter((key) => key !== 'name') as Exclude<keyof HostResult, 'name'>[];
  const values = keys.map((key) => [
    key,
    (HOST_SHARES.includes(key) ? mean : sum)(runs.map((host) => host[key]!)),
  ]);
  return { ...runs[0], ...Object.fromEntries(values) };
}

/** Each seed may fill another host, so this is not the busiest of the hosts' means. */
function combineBusiest(runs: NonNullable<Measurement['busiest']>[]): Measurement['busiest'] {
  if (runs.length === 0) return undefined;
  return {
    part: [...new Set(runs.map(({ part }) => part))].join(' or '),
    utilization: mean(runs.map(({ utilization }) => utilization)),
  };
}
