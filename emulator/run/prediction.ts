import { InputError } from '../../common/errors.ts';
import { MB, ratio } from '../../common/numbers.ts';
import type { Job } from '../../cluster/job/job.ts';
import { allCpuMsPerRequest, type Measurement } from '../../reports/results.ts';
import { inThread } from '../../simulator/threads/threads.ts';
import { canSimulate, type Topology } from '../../topologies/topology.ts';
import { MOST_HOST_SHARE_OF_LATENCY } from './fidelity.ts';

/** A first guess at the real CPU time that a request takes. It touches no result: the verdict judges each run. */
const HOST_MS_A_REQUEST = 1.15;
const HOST_MS_A_MB = 3;
/** The front-end's one thread does about a third of the work, so more cores than these do not help. */
const MOST_USEFUL_CORES = 3;
/** Under the verdict's limits, so that the first attempt usually passes. */
const PLANNED_CPU = 0.7;
const LATENCY_MARGIN = 1.3;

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

/** The slowdown at which a host with these cores will probably keep up, if its work takes `correction` times the first guess. */
export function slowdownFor(predicted: Measurement, cores: number, correction = 1): number {
  const { throughput, latencyMs } = predicted;
  const hostMs = correction * guessedHostMs(predicted);
  const forCpu = (throughput * hostMs) / 1000 / (PLANNED_CPU * Math.min(cores, MOST_USEFUL_CORES));
  const forLatency = ratio(LATENCY_MARGIN * hostMs, MOST_HOST_SHARE_OF_LATENCY * latencyMs.mean);
  return Math.ceil(Math.max(1, forCpu, forLatency));
}

/** Gives the points of a sweep their first slowdowns. Machines differ, so it learns from each that was too low. */
export class SlowdownGuesser {
  /** Real CPU time as a multiple of the first guess, by the cluster's design. */
  private readonly corrections = new Map<string, number>();

  guess(topology: Topology, predicted: Measurement, cores: number): number {
    return slowdownFor(predicted, cores, this.corrections.get(designOf(topology)));
  }

  /** A point that started at `guessed` has ended with this measurement. */
  learn(topology: Topology, guessed: number, measured: Measurement): void {
    if (!measured.fidelity.ok || measured.slowdown <= guessed) return;
    const correction = this.corrections.get(designOf(topology)) ?? 1;
    const seen = allCpuMsPerRequest(measured) / guessedHostMs(measured);
    // With few requests, most of the CPU time is not theirs. So the guess was no further out than the slowdown shows.
    const most = (correction * measured.slowdown) / guessed;
    if (seen > correction) this.corrections.set(designOf(topology), Math.min(seen, most));
  }
}

function guessedHostMs({ bodyBytes, requests }: Measurement): number {
  return HOST_MS_A_REQUEST + (HOST_MS_A_MB * ratio(bodyBytes, requests)) / MB;
}

function designOf({ architecture, mechanism, communication }: Topology): string {
  return `${architecture} ${mechanism} ${communication}`;
}
