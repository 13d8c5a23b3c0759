import { availableParallelism } from 'node:os';
import { InputError } from '../common/errors.ts';
import { suggest } from '../common/suggest.ts';
import { runtimeOf } from '../emulator/runtimes/registry.ts';
import { JobLoader } from '../engine/job.ts';
import { aboutPoint } from '../reports/labels.ts';
import { type Measurement, type PointResult, type Results, RESULTS_FORMAT } from '../reports/results.ts';
import type { Experiment, Point } from '../topologies/load.ts';
import type { Topology } from '../topologies/topology.ts';
import { cautionsAbout } from './cautions.ts';
import { engines } from './engines.ts';
import { describeMachine } from './environment.ts';
import { combineRuns } from './repeat.ts';
import { runInOrder, type Work } from './schedule.ts';

export interface RunOptions {
  /** How the emulator isolates hosts. */
  runtime?: string;
  /** Every point has been checked, and the first is about to run. */
  onStart?(results: Results): void;
  /** `share` of the first point that is not yet in the results is done. */
  onProgress?(pointIndex: number, share: number, status: string): void;
  onNote?(text: string): void;
  /** A point has been added to the results. */
  onPoint?(point: PointResult, results: Results): void;
}

/** One seed of a point, with what its result should say of the job. */
interface Run extends Pick<PointResult, 'workload' | 'policyHash'> {
  measurement: Measurement;
}

/** Runs every point of an experiment. Simulated points run side by side, and emulated ones alone. */
export async function runExperiment(experiment: Experiment, options: RunOptions = {}): Promise<Results> {
  checkArguments(experiment, options);
  const runtime = runtimeOf(options);
  const loader = new JobLoader();
  const results = await checkAll(experiment, loader, runtime);
  if (options.runtime !== undefined && results.environment.runtime === undefined) {
    results.warnings.push('The choice of runtime has no effect, because no point is emulated.');
  }
  options.onStart?.(results);

  /** Those that have finished, of the first point that has not. */
  let runs: Run[] = [];
  const workOf = ({ params, topology }: Point, pointIndex: number, round: number): Work<Run> => ({
    runsAlone: engines[topology.engine].runsAlone,
    async run(signal) {
      const job = await loader.load({ ...topology, seed: topology.seed + round });
      const measurement = await engines[topology.engine].run(job, {
        runtime,
        signal,
        onNote: (text) => options.onNote?.(aboutPoint(params, text)),
        onProgress(share, status) {
          if (pointIndex === results.points.length && round === runs.length)
            options.onProgress?.(pointIndex, (round + share) / roundsOf(topology), status);
        },
      });
      const workload = { description: job.description, sha256: job.sha256 };
      return { measurement, workload, policyHash: job.policyCode?.sha256 };
    },
  });
  const works = experiment.points.flatMap((point, index) =>
    Array.from({ length: roundsOf(point.topology) }, (_, round) => workOf(point, index, round)),
  );

  await runInOrder(works, availableParallelism(), (run) => {
    const point = experiment.points[results.points.length];
    if (runs.push(run) < roundsOf(point.topology)) return;
    const result = resultOf(point, runs);
    runs = [];
    results.points.push(result);
    const shapers = new Set(results.points.map(({ shaper }) => shaper).filter((shaper) => shaper !== 'none'));
    results.environment.shaper = [...shapers].join(', ') || 'none';
    options.onPoint?.(result, results);
  });
  return results;
}

/** For programs whose types are not checked. */
function checkArguments(experiment: Experiment, options: RunOptions): void {
  if (!Array.isArray(experiment?.points))
    throw new InputError('runExperiment takes what loadExperiment or buildExperiment gives.');
  const known = ['runtime', 'onStart', 'onProgress', 'onNote', 'onPoint'] satisfies (keyof RunOptions)[];
  const unknown = Object.keys(options).find((key) => !known.includes(key as never));
  if (unknown) throw new InputError(`runExperiment has no option "${unknown}". ${suggest(unknown, known)}`);
}

/** A mistake in the last point should not come to light after hours. Returns results that have no points yet. */
async function checkAll(
  { name, points, warnings }: Experiment,
  loader: JobLoader,
  runtime: string,
): Promise<Results> {
  const allWarnings = new Set(warnings);
  // Backwards, so that the loader is left with the workloads that are needed first.
  let traceHash: string | null = null;
  for (const { topology } of points.toReversed()) {
    const job = await loader.load(topology);
    await engines[topology.engine].check?.(job);
    for (const warning of job.warnings) allWarnings.add(warning);
    traceHash = job.sha256 ?? null;
  }
  const isEmulated = points.some(({ topology }) => topology.engine === 'emulate');
  return {
    format: RESULTS_FORMAT,
    name,
    plannedPoints: points.length,
    warnings: [...allWarnings],
    environment: {
      ...describeMachine(isEmulated ? runtime : undefined),
      shaper: 'none',
      traceHash,
      topology: points[0].topology,
    },
    points: [],
  };
}

/** The model has nothing random in it. */
function roundsOf({ engine, repeat }: Topology): number {
  return engine === 'model' ? 1 : repeat;
}

function resultOf({ params, topology }: Point, runs: Run[]): PointResult {
  const [{ workload, policyHash }] = runs;
  const measurements = runs.map(({ measurement }) => measurement);
  const combined = combineRuns(measurements, topology.seed);
  return { params, ...combined, warnings: cautionsAbout(combined, topology), workload, policyHash, topology };
}
