import type { Job, JobOptions } from '../cluster/job/job.ts';
import { InputError, OverloadError } from '../common/errors.ts';
import { formatRate, ratio } from '../common/numbers.ts';
import { admissionLimit } from '../policies/admission/controller.ts';
import { type Fidelity, isFlagged, type Measurement, type Trial } from '../reports/results.ts';
import { DEFAULT_TIMEOUT_MS, RATES_ALLOWED } from '../topologies/keys/workload-schema.ts';
import {
  admissionLimitOf,
  backendsOf,
  canSimulate,
  deciderOf,
  linksOf,
  type Topology,
  withRate,
} from '../topologies/topology.ts';
import { SATURATED } from './cautions/load-cautions.ts';
import { edgeOf, nextRate, rounded, type SearchPlan } from './next-rate.ts';
import { judged, latencyBoundsOf } from './slo.ts';

export type Run = (job: Job, options: JobOptions) => Promise<Measurement>;

/**
 * A simulated search goes down to a rate at which requests next to never meet each other. An emulated one takes real
 * time, and more at a lower rate, so it is coarser and gives up sooner.
 */
const SIMULATED = { firstStep: 1.1, precision: 0.01, lookBeyond: 0.03, leastShare: 1 / 1000 };
const EMULATED = { firstStep: 1.2, precision: 0.05, leastShare: 1 / 16 };
/** Without a better guess, the first rate is this share of a closed loop's throughput. */
const FIRST_SHARE = 0.8;
/** How a closed loop's connections are multiplied, for as long as that raises its throughput. */
const MORE_CONNECTIONS = { factor: 3, most: 20_000, leastGain: 1.1 };
/** A duration that holds fewer requests than this could meet an objective by luck. */
export const FEWEST_IN_A_TRIAL = 100;
/** Even so, a search may go down to this share of its first rate. */
const ALWAYS_DOWN_TO = 1 / 4;
/** Nobody knows how many trials are to come, so each fills this share of what is left of the progress bar. */
const PROGRESS_A_TRIAL = 0.25;

/** For `rate: max`: the whole result of the highest rate that meets `slo` with the job's seed. */
export async function findMaxRate(
  job: Job,
  options: JobOptions,
  run: Run,
  simulate: Run,
): Promise<Measurement> {
  const { topology } = job;
  if (topology.engine === 'simulate') return new Search(job, options, simulate).find(SIMULATED);
  const search = new Search(job, options, run);
  if (!canSimulate(topology)) return search.find(EMULATED);

  const quietly: JobOptions = {
    ...options,
    onProgress: (_, status) => options.onProgress(0, `searching in the simulator first: ${status}`),
  };
  const rehearsal = new Search({ ...job, topology: withoutFiles(topology) }, quietly, simulate);
  const { maxRate } = await rehearsal.find(SIMULATED);
  const result = await search.find(EMULATED, { capacity: rehearsal.capacity, maxRate: maxRate! });
  return result.simulated ? { ...result, simulated: { ...result.simulated, maxRate } } : result;
}

type Measured = Pick<Trial, 'rate' | 'meetsSlo'> & { result: Measurement };
/** A trial so far over capacity that the simulator gave it up. */
type GivenUp = { rate: number; meetsSlo: false; overload: OverloadError };
type Tried = Measured | GivenUp;

class Search {
  /** A closed loop's throughput. */
  capacity = 0;
  private readonly tried: Tried[] = [];
  private runCount = 0;

  constructor(
    private readonly job: Job,
    private readonly options: JobOptions,
    private readonly run: Run,
  ) {}

  /** `simulated` is what the simulator found for the same job. */
  async find(
    { leastShare, ...steps }: typeof EMULATED,
    simulated?: { capacity: number; maxRate: number },
  ): Promise<Measurement> {
    const { topology, plan: replay } = this.job;
    this.capacity = simulated?.capacity ?? (await this.measureCapacity());
    const guess = simulated ? simulated.maxRate || leastShare * this.capacity : FIRST_SHARE * this.capacity;
    const enough = (1000 * FEWEST_IN_A_TRIAL) / replay.durationMs;
    const least = Math.min(
      Math.max(leastShare * this.capacity, enough),
      (simulated?.maxRate === 0 ? 1 : ALWAYS_DOWN_TO) * guess,
    );
    const plan: SearchPlan = {
      ...steps,
      // The simulator's answer is usually within one step.
      ...(simulated?.maxRate && { firstStep: 1 + steps.precision }),
      start: guess,
      least: Math.max(RATES_ALLOWED.least, least),
      most: RATES_ALLOWED.most,
    };
    for (let rate; (rate = nextRate(this.tried, plan)) !== undefined;)
      await this.attempt(rate, withoutFiles(topology));
    const { met, missed } = edgeOf(this.tried);
    return this.resultOf(
      topology.records || topology.capture ? await this.writeFiles(plan) : (met ?? missed!),
    );
  }

  /** A closed loop cannot overload a cluster, so it is the safe way to a first guess. */
  private async measureCapacity(): Promise<number> {
    const { topology } = this.job;
    const limit = admissionLimitOf(topology);
    const room = limit + (deciderOf(topology)?.queue ?? Infinity);
    let connections = Math.min(limit, admissionLimit(backendsOf(topology).length, topology.policy.options));
    let best = await this.keepFull(connections);
    // Connections that spend their time on the way do not fill a cluster, so it may take more of them.
    while (linksOf(topology).some(({ delayMs }) => delayMs > 0)) {
      connections *= MORE_CONNECTIONS.factor;
      if (connections > Math.min(room, MORE_CONNECTIONS.most, best.requests)) break;
      const before = best.throughput;
      const next = await this.keepFull(connections);
      if (next.throughput > before) best = next;
      if (next.throughput < MORE_CONNECTIONS.leastGain * before) break;
    }
    return best.throughput || 1;
  }

  /**
   * A run of so many requests ends by waiting for its slowest node, which lowers its throughput. Little's law shows
   * when it has, and then a run that ends by the clock, with all connections still busy, takes its place.
   */
  private async keepFull(connections: number): Promise<Measurement> {
    const result = await this.runClosedLoop(connections);
    const { unfinished, requests, throughput, latencyMs } = result;
    const byLittle = ratio(1000 * connections, latencyMs.mean);
    if (unfinished > 0 || requests === 0 || byLittle <= (1 + SIMULATED.precision) * throughput) return result;
    const durationMs = (1000 * Math.max(requests / 2, requests - connections)) / byLittle;
    const timed = await this.runClosedLoop(connections, durationMs);
    return timed.throughput > throughput ? timed : result;
  }

  private async runClosedLoop(
    connections: number,
    durationMs = this.job.plan.durationMs,
  ): Promise<Measurement> {
    const topology = withRate(withoutFiles(this.job.topology), undefined);
    const { clients, workload } = topology;
    const closed: Topology = {
      ...topology,
      slo: undefined,
      clients: { ...clients, connections },
      // Its queues are long, and a short timeout would leave it with no answers.
      workload: { ...workload!, timeoutMs: Math.max(workload!.timeoutMs, DEFAULT_TIMEOUT_MS) },
    };
    const result = await this.runOnce(closed, 'a closed loop', { durationMs, drainMs: 0 });
    const { engine, throughput, busiest } = result;
    const hasLinkRate = linksOf(closed).some(({ bitsPerSecond }) => bitsPerSecond !== undefined);
    if (engine === 'simulate' && throughput > 0 && busiest === undefined && !hasLinkRate) {
      throw new InputError(
        'workload.rate is max, but no CPU, disk or link takes any time for a request, so the rate has no limit. ' +
          'Give the hardware a cost, such as hardware.connect: 1ms, or a link a rate.',
      );
    }
    return result;
  }

  private async attempt(rate: number, base: Topology): Promise<Tried> {
    const trial = await this.measure(rate, withRate(base, rate)).catch((error): GivenUp => {
      if (error instanceof OverloadError) return { rate, meetsSlo: false, overload: error };
      throw error;
    });
    this.tried.push(trial);
    if ('result' in trial && trial.result.engine === 'emulate')
      this.options.onNote(
        `${formatRate(rate)} ${trial.meetsSlo ? 'meets the SLO' : `misses the SLO (${missesOf(trial)!.join(', ')})`}.`,
      );
    return trial;
  }

  private async measure(rate: number, topology: Topology): Promise<Measured> {
    const measured = await this.runOnce(topology, formatRate(rate));
    // A short run may show no growing queue. But a rate that a closed loop did not reach is over capacity if the
    // busiest part had no time to spare, or would have had none had the requests come at just that rate.
    const utilization = measured.busiest?.utilization ?? 0;
    const isFull = utilization >= SATURATED || utilization * rate > measured.throughput;
    const result = judged(measured, topology, rate > this.capacity && isFull);
    return { rate, meetsSlo: result.meetsSlo ?? false, result };
  }

  /**
   * Records and captures must be of the run that is reported, so that runs once more, and last. An emulated one may
   * miss this time, and then a lower rate takes its place.
   */
  private async writeFiles({ least, precision }: SearchPlan): Promise<Tried> {
    const { met, missed } = edgeOf(this.tried);
    let trial = await this.attempt((met ?? missed!).rate, this.job.topology);
    for (let step = 1 + precision; !trial.meetsSlo && trial.rate > rounded(least); step *= step)
      trial = await this.attempt(rounded(Math.max(least, trial.rate / step)), this.job.topology);
    return trial;
  }

  private runOnce(topology: Topology, what: string, changes?: Partial<Job['plan']>): Promise<Measurement> {
    const { job, options } = this;
    options.signal.throwIfAborted();
    const before = this.runCount++;
    const onProgress = (share: number, status: string): void =>
      options.onProgress(1 - (1 - PROGRESS_A_TRIAL) ** (before + share), `trying ${what}: ${status}`);
    onProgress(0, 'starting');
    return this.run({ ...job, topology, plan: { ...job.plan, ...changes } }, { ...options, onProgress });
  }

  private resultOf(reported: Tried): Measurement {
    if ('overload' in reported) throw reported.overload;
    const { rate, meetsSlo, result } = reported;
    const missed = this.tried
      .filter((trial) => !trial.meetsSlo && (trial.rate > rate || !meetsSlo))
      .sort((a, b) => a.rate - b.rate)
      .at(0);
    return {
      ...result,
      maxRate: meetsSlo ? rate : 0,
      ...((!missed || missesOf(missed)!.includes('drain')) && {
        lowerBounds: [...(result.lowerBounds ?? []), 'maxRate'],
      }),
      ...(result.engine === 'emulate' && { fidelity: verdictOn(result, missed, this.job.topology) }),
      search: this.tried.map((trial) => trialOf(trial, this.job.topology.seed)),
    };
  }
}

/** The answer rests on two runs: the one that met the objectives, and the next above, whose miss may be this machine's. */
export function verdictOn(reported: Measurement, above: Tried | undefined, topology: Topology): Fidelity {
  // The simulator gives a trial up whatever this machine does.
  const missed = above && 'result' in above ? above : undefined;
  const { ok, reasons, measures } = reported.fidelity;
  const latencies = latencyBoundsOf(topology).map(([name]) => `latencyMs.${name}`);
  const meetingStands =
    !reported.meetsSlo || ['throughput', ...latencies].every((name) => !isFlagged(reported, name));
  const missStands = !missed || missed.result.sloMisses!.some((name) => !isFlagged(missed.result, name));
  const more =
    missStands || missed.result === reported
      ? []
      : missed.result.fidelity.reasons.map(
          (reason) =>
            `The miss at ${formatRate(missed.rate)} may be this machine's, so maxRate may be too low. ${reason}`,
        );
  const maxRate = meetingStands && missStands;
  return {
    ...reported.fidelity,
    ok: ok && maxRate,
    reasons: [...reasons, ...more],
    measures: { throughput: ok, ...measures, maxRate },
  };
}

function missesOf(trial: Tried): string[] | undefined {
  return 'result' in trial ? trial.result.sloMisses : ['capacity'];
}

function trialOf(trial: Tried, seed: number): Trial {
  const { rate, meetsSlo } = trial;
  const sloMisses = missesOf(trial);
  const { backlog, corrupt } = 'result' in trial ? trial.result : { backlog: [], corrupt: 0 };
  return {
    seed,
    rate,
    meetsSlo,
    ...(sloMisses && { sloMisses }),
    backlog: backlog!.map(rounded),
    ...(corrupt > 0 && { corrupt }),
  };
}

function withoutFiles(topology: Topology): Topology {
  return { ...topology, records: undefined, capture: undefined };
}
