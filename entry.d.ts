// The types of index.ts, for users' compilers. Those check each .ts file that this one leads to, with the
// user's own settings, so it may lead only to files that import nothing but types. entry.check.ts keeps it true.
import type { RunOptions } from './experiments/run-options.ts';
import type { Results, Saved } from './reports/format.ts';
import type { TopologyFile } from './topologies/keys/file.ts';
import type { Experiment } from './topologies/resolved.ts';

export { BatonnetError, HostError, InputError, RunError } from './common/errors.ts';
export type { RunOptions };
export type { Cluster, CreatePolicy, NodeInfo, Policy, Thresholds } from './policies/interface.ts';
export type { HostResult, PointResult, Rates, Results } from './reports/format.ts';
export type { TopologyFile } from './topologies/keys/file.ts';
export type { Experiment, Point, Topology } from './topologies/resolved.ts';

/** Reads and checks a topology file. Each setting is a `key=value`, as `--set` takes it. */
export function loadExperiment(file: string, settings?: string[]): Experiment;

/** The same for a topology that a program has built. Its paths are relative to the current folder. */
export function buildExperiment(topology: TopologyFile, settings?: string[]): Experiment;

/** Runs every point, and gives what results.json would hold. */
export function runExperiment(experiment: Experiment, options?: RunOptions): Promise<Results>;

/** Reads saved results. `path` is a run's folder, or its results.json under any name. */
export function readResults(path: string): Results;

/** The parts of one sweep as one. */
export function mergeResults(parts: Saved[]): Results;

/** All that a reader should check before trusting the results. */
export function allWarnings(results: Results): string[];

/** Writes all that `batonnet run` would. Returns its warnings: of figures that are not drawn, and of old captures. */
export function writeReport(
  results: Results,
  folder: string,
  options?: { force?: boolean },
): Promise<string[]>;

/** Scatters a whole number over 32 bits. */
export function hashNumber(value: number): number;

/** Returns a function that finds the least loaded node. Ties rotate. */
export function leastLoadedFinder(loads: readonly number[]): () => number;

/** A map from whole numbers that forgets the key used longest ago when it outgrows its limit. */
export class LruMap<V> {
  constructor(limit: number);
  get size(): number;
  keys(): number[];
  /** Counts as a use of the key. */
  get(key: number): V | undefined;
  set(key: number, value: V): void;
}
