import { InputError } from '../common/errors.ts';
import { formatNumber } from '../common/numbers.ts';
import { aboutPoint } from '../reports/labels.ts';
import { type PointResult, type Results, RESULTS_FORMAT } from '../reports/results.ts';
import type { Experiment, Point } from '../topologies/load.ts';
import { type LoadedWorkload, planReplay, WorkloadLoader } from '../topologies/replay.ts';
import type { Topology } from '../topologies/topology.ts';
import { cautionsAbout } from './cautions.ts';
import { emulate } from './emulate.ts';
import type { Engine, Job } from './engine.ts';
import { describeMachine } from './environment.ts';
import { DEFAULT_RUNTIME } from './runtimes/registry.ts';

const engines: Record<Topology['engine'], Engine> = { emulate };

export interface RunOptions {
  runtime?: string;
  /** Every point has been checked, and the first is about to run. */
  onStart?(results: Results): void;
  onProgress?(pointIndex: number, share: number, status: string): void;
  onNote?(text: string): void;
  /** A point has been added to the results. */
  onPoint?(point: PointResult, results: Results): void;
}

/** Runs every point of an experiment. */
export async function runExperiment(experiment: Experiment, options: RunOptions = {}): Promise<Results> {
  const { runtime = DEFAULT_RUNTIME } = options;
  const loader = new WorkloadLoader();
  const warnings = new Set(experiment.warnings);
  // A mistake in the last point should not come to light after hours.
  for (const point of experiment.points) {
    const { job, loaded } = await prepare(point, loader);
    engines[point.topology.engine].check(job);
    for (const warning of loaded.warnings) warnings.add(warning);
  }

  const [first] = experiment.points;
  const { sha256 } = (await prepare(first, loader)).loaded;
  const results: Results = {
    format: RESULTS_FORMAT,
    name: experiment.name,
    startedAt: new Date().toISOString(),
    plannedPoints: experiment.points.length,
    warnings: [...warnings],
    environment: {
      ...describeMachine(runtime),
      shaper: 'none',
      traceHash: sha256 ?? null,
      topology: first.topology,
    },
    points: [],
  };
  options.onStart?.(results);

  for (const [index, point] of experiment.points.entries()) {
    const { job, loaded } = await prepare(point, loader);
    const measurement = await engines[point.topology.engine].run(job, {
      runtime,
      onProgress: (share, status) => options.onProgress?.(index, share, status),
      onNote: (text) => options.onNote?.(aboutPoint(point.params, text)),
    });
    const result: PointResult = {
      params: point.params,
      ...measurement,
      warnings: cautionsAbout(measurement, job),
      workload: { description: loaded.description, sha256: loaded.sha256 },
      topology: point.topology,
    };
    results.points.push(result);
    const shapers = new Set(results.points.map(({ shaper }) => shaper).filter((shaper) => shaper !== 'none'));
    results.environment.shaper = [...shapers].join(', ') || 'none';
    options.onPoint?.(result, results);
  }
  return results;
}

export async function prepare(
  { topology }: Point,
  loader: WorkloadLoader,
): Promise<{ job: Job; loaded: LoadedWorkload }> {
  if (topology.workload === undefined) {
    throw new InputError(
      'The topology has no workload, and a run needs one. Add, say:\n  workload: { trace: access.log }',
    );
  }
  const loaded = await loader.load(topology.workload.source, topology.seed);
  const plan = planReplay(topology.workload, loaded.workload);
  const { requests: asked = 0 } = topology.workload;
  const available = plan.totalRequests - plan.warmupRequests;
  const tooShort = `workload.requests asks for ${formatNumber(asked)}, but the workload has only ${formatNumber(available)} to measure.`;
  const warnings = [...loaded.warnings, ...(available < asked ? [tooShort] : [])];
  return { job: { topology, workload: loaded.workload, plan }, loaded: { ...loaded, warnings } };
}
