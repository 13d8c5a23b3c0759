import { InputError } from '../../common/errors.ts';
import { suggest } from '../../common/suggest.ts';
import { pointLabel } from '../../reports/labels.ts';
import { buildExperiment, loadExperiment } from '../../topologies/loader/load.ts';
import type { Experiment, Point } from '../../topologies/topology.ts';
import { PRESET_NAMES } from '../../traces/generators/presets.ts';
import { tell, warn } from './output.ts';

/** The flags of a command that writes files. */
export interface OutputFlags {
  out?: string;
  force?: boolean;
  json?: boolean;
}

/** The flags that every command with a topology file takes. */
export interface TopologyFlags {
  set?: string[];
  engine?: string;
  runtime?: string;
  json?: boolean;
}

export function loadWithFlags(file: string, { set = [], engine }: TopologyFlags): Experiment {
  return loadExperiment(file, engine === undefined ? set : [...set, `engine=${engine}`]);
}

/** Undefined if `--jobs` is not given. */
export function jobsOf({ jobs }: { jobs?: string }): number | undefined {
  if (jobs === undefined) return undefined;
  if (/^[1-9]\d{0,5}$/.test(jobs)) return Number(jobs);
  throw new InputError(`--jobs ${jobs} is not a count of points. Write, say, 4, or 1 for one at a time.`);
}

/** What `--preset` stands for: a topology that has only that workload. */
export function presetExperiment(preset: string, settings: string[] = []): Experiment {
  if (PRESET_NAMES.includes(preset)) return buildExperiment({ workload: { preset } }, settings);
  throw new InputError(`There is no preset "${preset}". ${suggest(preset, PRESET_NAMES)}`);
}

/** For commands that take one point. */
export function firstPointOf({ points, warnings }: Experiment): Point {
  warnings.forEach(warn);
  if (points.length > 1)
    tell(`Using the sweep's first point: ${pointLabel(points[0].params)}. Choose another with --set.`);
  return points[0];
}
