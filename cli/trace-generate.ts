import { existsSync } from 'node:fs';
import { Readable } from 'node:stream';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { ExitStatus, InputError } from '../common/errors.ts';
import { countOf } from '../common/numbers.ts';
import { JobLoader } from '../experiments/jobs/job-loader.ts';
import { loadExperiment } from '../topologies/loader/load.ts';
import { type Experiment, logFilesOf } from '../topologies/topology.ts';
import { PRESET_NAMES } from '../traces/generators/presets.ts';
import { commonLogOf } from '../traces/write.ts';
import { firstPointOf, presetExperiment, type OutputFlags } from './parts/options.ts';
import { printJson, tell, warn } from './parts/output.ts';
import { checkOut, writeFile } from './parts/write-file.ts';

export interface GenerateFlags extends OutputFlags {
  preset?: string;
  set?: string[];
  requests?: string;
  seed?: string;
}

/** `batonnet trace generate`: writes the requests that a run would make, warm-up and all, as a Common log. */
export async function generate(file: string | undefined, flags: GenerateFlags): Promise<number> {
  const { out, force, json } = flags;
  if (json && out === undefined)
    throw new InputError('--json needs --out, or the log would go to standard output too.');
  const experiment = experimentOf(file, flags);
  if (out !== undefined) checkOut(out, logsOf(experiment), force);

  const { topology } = firstPointOf(experiment);
  const { workload, plan, description, warnings } = await new JobLoader().load(topology);
  const requests = plan.totalRequests;
  if (workload.sizes.length === 0)
    throw new InputError('An analytic workload has no requests to write. Use zipf or a preset.');
  if (requests === Infinity)
    throw new InputError(
      'The workload is endless, and a log has no duration. Say how long it is with --requests.',
    );
  warnings.forEach(warn);
  if (plan.durationMs < Infinity) tell('A log has no duration, so workload.duration does not cut it short.');

  const log = commonLogOf(workload, requests);
  if (out !== undefined) await writeFile(Readable.from(log), out, { gzip: out.endsWith('.gz') });
  else if (!(await toStandardOutput(log))) return ExitStatus.done;
  if (json) printJson({ file: out, requests, description });
  else tell(`${description}\nWrote ${countOf(requests, 'request')}${out === undefined ? '' : ` to ${out}`}.`);
  return ExitStatus.done;
}

function experimentOf(
  file: string | undefined,
  { preset, set = [], requests, seed }: GenerateFlags,
): Experiment {
  const settings = [
    ...set,
    ...(requests === undefined ? [] : [`workload.requests=${requests}`]),
    ...(seed === undefined ? [] : [`seed=${seed}`]),
  ];
  if ((file === undefined) === (preset === undefined))
    throw new InputError('Give either a topology file or --preset NAME.');
  const isPreset = file === undefined || (PRESET_NAMES.includes(file) && !existsSync(file));
  return isPreset ? presetExperiment(preset ?? file!, settings) : loadExperiment(file, settings);
}

function logsOf({ points }: Experiment): string[] {
  return [...new Set(points.flatMap(({ topology }) => logFilesOf(topology.workload) ?? []))];
}

/** False if not all of it was taken. Whether that is a failure is for lost-output.ts to say. */
async function toStandardOutput(log: Iterable<string>): Promise<boolean> {
  for (const chunk of log) {
    if (await new Promise((resolve) => process.stdout.write(chunk, resolve))) return false;
    await nextTurn(); // a file takes each chunk at once, and Ctrl-C would never be heard
  }
  return true;
}
