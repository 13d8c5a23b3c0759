import { InputError } from '../common/errors.ts';
import { MB, ratio } from '../common/numbers.ts';
import type { Job } from '../engine/job.ts';
import type { Measurement } from '../reports/results.ts';
import { inThread } from '../simulator/threads.ts';
import { canSimulate } from '../topologies/topology.ts';
import { MOST_HOST_SHARE_OF_LATENCY } from './fidelity.ts';

/** A first guess at the real CPU time that a request takes. It touches no result: the verdict judges each run. */
const [HOST_MS_A_REQUEST, HOST_MS_A_MB] = [1.15, 3];
/** The front-end's one thread does about a third of the work, so more cores than these do not help. */
const MOST_USEFUL_CORES = 3;
/** Under the verdict's limits, so that the first attempt usually passes. */
const [PLANNED_CPU, LATENCY_MARGIN] = [0.7, 1.3];

/** What the simulator gives for a job. Undefined if it cannot be simulated, or nothing in it takes any modelled time. */
export async function predict(job: Job): Promise<Measurement | undefined> {
  if (!canSimulate(job.topology)) return undefined;
  try {
    return await inThread('simulate', job);
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** The slowdown at which a host with these cores will probably keep up with a predicted run. */
export function slowdownFor(
  { throughput, bodyBytes, requests, latencyMs }: Measurement,
  cores: number,
): number {
  const hostMs = HOST_MS_A_REQUEST + (HOST_MS_A_MB * ratio(bodyBytes, requests)) / MB;
  const forCpu = (throughput * hostMs) / 1000 / (PLANNED_CPU * Math.min(cores, MOST_USEFUL_CORES));
  const forLatency = ratio(LATENCY_MARGIN * hostMs, MOST_HOST_SHARE_OF_LATENCY * latencyMs.mean);
  return Math.ceil(Math.max(1, forCpu, forLatency));
}
