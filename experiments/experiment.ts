import { mkdtempSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import type { CoreClaim } from '../cluster/job/job.ts';
import { InputError, OverloadError } from '../common/errors.ts';
import { suggest } from '../common/suggest.ts';
import { runtimeOf } from '../emulator/runtimes/registry.ts';
import { JobLoader } from './jobs/job-loader.ts';
import { aboutPoint } from '../reports/labels.ts';
import { mergeResults } from '../reports/merge.ts';
import { PLOTS } from '../reports/metrics/plots.ts';
import {
  addPoints,
  type Measurement,
  missingPoints,
  type PointResult,
  type Results,
} from '../reports/results.ts';
import type { Experiment, Point, Topology } from '../topologies/topology.ts';
import { cautionsAbout } from './cautions/cautions.ts';
import { engines } from './engines.ts';
import { lanesFor } from './lanes.ts';
import { planResults } from './plan.ts';
import { RecordFiles } from './records.ts';
import { combineRuns } from './repeat.ts';
import type { RunOptions } from './run-options.ts';
import { runInOrder, type Work } from './schedule.ts';

/** One seed of a point, with what its result should say of the job. */
interface Run extends Pick<PointResult, 'workload' | 'policyHash'> {
  measurement: Measurement;
}

/** Runs every point of an experiment. Points of one engine run side by side, as far as the machine has cores for them. */
export async function runExperiment(experiment: Experiment, options: RunOptions = {}): Promise<Results> {
  checkArguments(experiment, options);
  const runtime = runtimeOf(options);
  const loader = new JobLoader();
  let results = await planResults(experiment, loader, { runtime, onNote: (text) => options.onNote?.(text) });
  if (options.runtime !== undefined && results.environment.runtime === undefined) {
    results.warnings.push('The choice of runtime has no effect, because no point is emulated.');
  }
  const earlier = options.resume?.(results);
  const shard = options.shard ?? earlier?.results.shard;
  if (earlier?.results.shard && !isDeepStrictEqual(earlier.results.shard, shard)) {
    const { index, count } = earlier.results.shard;
    throw new InputError(
      `${earlier.path} holds shard ${index}/${count}, not ${shard!.index}/${shard!.count}. Resume that one, or choose another folder.`,
    );
  }
  if (shard) results.shard = shard;
  if (earlier) results = mergeResults([{ path: 'this run', results }, earlier]);
  const due = missingPoints(results);
  // Only of these, since the large points of a sweep may be left to a larger machine.
  for (const { topology } of due.map((index) => experiment.points[index]))
    await engines[topology.engine].checkRoom?.(topology, runtime);
  options.onStart?.(results);

  let pointsDone = 0;
  /** Those that have finished, of the first point that has not. */
  let runs: Run[] = [];
  let captureFolder: string | undefined;
  const records = new RecordFiles(options.recordsFolder && (() => options.recordsFolder!()));
  async function runOnce(
    pointIndex: number,
    round: number,
    signal: AbortSignal,
    claim?: CoreClaim,
  ): Promise<Run> {
    const { params, topology } = experiment.points[pointIndex];
    const job = await loader.load({ ...topology, seed: topology.seed + round });
    const running = engines[topology.engine].run(job, {
      runtime,
      signal,
      claim,
      drawnMetrics: experiment.figures?.flatMap(({ y }) => PLOTS[y].metrics),
      captureFileOf(nic) {
        captureFolder ??= options.captureFolder?.() ?? mkdtempSync(join(tmpdir(), 'batonnet-captures-'));
        const point = experiment.points.length > 1 ? `${pointIndex + 1}-` : '';
        const seed = topology.repeat > 1 ? `-seed${topology.seed + round}` : '';
        return join(captureFolder, `${point}${nic}${seed}.pcap`);
      },
      openRecords: () => records.open(pointIndex, round),
      onGlimpse: options.onGlimpse && ((update) => options.onGlimpse!(pointIndex, update)),
      onNote: (text) => options.onNote?.(aboutPoint(params, text)),
      onProgress(share, status) {
        if (pointIndex === due[pointsDone] && round === runs.length)
          options.onProgress?.(pointIndex, (round + share) / roundsOf(topology), status);
      },
    });
    const measurement = await running.catch((error) => {
      throw error instanceof OverloadError ? new OverloadError(aboutPoint(params, error.message)) : error;
    });
    if (topology.records) await records.finish(pointIndex, round, measurement);
    const workload = { description: job.description, sha256: job.sha256 };
    return { measurement, workload, policyHash: job.policyCode?.sha256 };
  }
  const rounds = due.flatMap((index) => {
    const { topology } = experiment.points[index];
    return Array.from({ length: roundsOf(topology) }, (_, round) => ({
      index,
      round,
      engine: topology.engine,
    }));
  });
  const { counts, pool } = await lanesFor(
    rounds.filter(({ engine }) => engine === 'emulate').length,
    options,
  );
  const works = rounds.map(({ index, round, engine }): Work<Run> => ({
    kind: engine,
    lanes: counts[engine],
    run: (signal) =>
      pool && engine === 'emulate'
        ? pool.withClaim((claim) => runOnce(index, round, signal, claim))
        : runOnce(index, round, signal),
  }));

  await runInOrder(works, (run) => {
    const point = experiment.points[due[pointsDone]];
    if (runs.push(run) < roundsOf(point.topology)) return;
    const result: PointResult = { index: due[pointsDone++], ...resultOf(point, runs) };
    if (point.topology.records) result.records = records.join(result.index, runs.length);
    runs = [];
    addPoints(results, [result]);
    options.onPoint?.(result, results);
  }).finally(() => records.close());
  return results;
}

/** For programs whose types are not checked. */
function checkArguments(experiment: Experiment, options: RunOptions): void {
  if (!Array.isArray(experiment?.points))
    throw new InputError('runExperiment takes what loadExperiment or buildExperiment gives.');
  const known = [
    'runtime',
    'jobs',
    'shard',
    'resume',
    'onStart',
    'onProgress',
    'onNote',
    'onPoint',
    'captureFolder',
    'recordsFolder',
    'onGlimpse',
  ] satisfies (keyof RunOptions)[];
  const { index = 1, count = 1 } = options.shard ?? {};
  if (!Number.isInteger(index) || !Number.isInteger(count) || index < 1 || index > count) {
    throw new InputError(`There is no shard ${index} of ${count}. They are numbered from 1 to ${count}.`);
  }
  const { jobs = 1 } = options;
  if (!Number.isInteger(jobs) || jobs < 1)
    throw new InputError('jobs must be a whole number, and at least 1.');
  const unknown = Object.keys(options).find((key) => !known.includes(key as never));
  if (unknown) throw new InputError(`runExperiment has no option "${unknown}". ${suggest(unknown, known)}`);
}

/** The model has nothing random in it. */
function roundsOf({ engine, repeat }: Topology): number {
  return engine === 'model' ? 1 : repeat;
}

function resultOf({ params, topology }: Point, runs: Run[]): Omit<PointResult, 'index'> {
  const [{ workload, policyHash }] = runs;
  const measurements = runs.map(({ measurement }) => measurement);
  const combined = combineRuns(measurements, topology.seed);
  return { params, ...combined, warnings: cautionsAbout(combined, topology), workload, policyHash, topology };
}
