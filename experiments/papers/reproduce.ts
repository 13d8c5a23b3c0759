import { join } from 'node:path';
import { HostError, InputError } from '../../common/errors.ts';
import { suggest } from '../../common/suggest.ts';
import { PROJECT_DIR } from '../../emulator/machine/project.ts';
import { JobLoader } from '../jobs/job-loader.ts';
import { runExperiment } from '../experiment.ts';
import type { RunOptions } from '../run-options.ts';
import { planResults } from '../plan.ts';
import { RESULTS_FORMAT } from '../../reports/results.ts';
import { buildExperiment, loadExperiment } from '../../topologies/loader/load.ts';
import type { Experiment } from '../../topologies/topology.ts';
import { workloadStats } from '../../traces/statistics/stats.ts';
import type { RecordedWorkload } from '../../traces/workload.ts';
import { judge } from './claims/judge.ts';
import type { Paper, Part } from './paper.ts';
import { papers } from './registry.ts';
import { EDITION, type Reproduction } from './reproduction.ts';
import { allPartsOf } from './variants.ts';

export type Request = Pick<Reproduction, 'paper' | 'quick' | 'traces' | 'settings'> & { only?: string[] };

/** A reproduction that has been checked, and is ready to run. */
export interface Plan {
  reproduction: Reproduction;
  experiments: [part: string, experiment: Experiment][];
  /** The parts that may be left out. */
  optional: string[];
}

export function standInsOf({ parts }: Pick<Paper, 'parts'>): string[] {
  return [...new Set(parts.flatMap(({ standIn }) => standIn ?? []))];
}

/** The parts that run unless --only names others. */
export function partsFor({ paper, quick, traces }: Omit<Request, 'settings'>): Part[] {
  return allPartsOf(papers[paper]).filter((part) => !(quick && part.variant) && !isDisplaced(part, traces));
}

/** Whether the part is there to try another stand-in, and a log has taken the place of that. */
function isDisplaced({ variant, standIn }: Part, traces: Request['traces']): boolean {
  return variant?.isOtherWorkload === true && standIn! in traces;
}

export async function planReproduction({ only, ...request }: Request): Promise<Plan> {
  const { profiled = [] } = papers[request.paper];
  const parts = allPartsOf(papers[request.paper]);
  const names = parts.map(({ name }) => name);
  const unknown = only?.find((name) => !names.includes(name));
  if (unknown !== undefined)
    throw new InputError(`${request.paper} has no part "${unknown}". ${suggest(unknown, names)}`);
  const chosen = only ? parts.filter(({ name }) => only.includes(name)) : partsFor(request);
  const displaced = chosen.find((part) => isDisplaced(part, request.traces));
  if (displaced)
    throw new InputError(
      `The part ${displaced.name} tries another stand-in for ${displaced.standIn}, so it cannot run on a log. Leave it out.`,
    );
  const optional = only ? [] : chosen.filter(({ isOptional }) => isOptional).map(({ name }) => name);
  const warnings: string[] = [];
  const loader = new JobLoader();
  const experiments: Plan['experiments'] = [];
  for (const part of chosen) {
    try {
      experiments.push([part.name, await experimentOf(part, request, loader)]);
    } catch (error) {
      if (!(error instanceof InputError && optional.includes(part.name))) throw error;
      warnings.push(didNotRun(part.name, error));
    }
  }

  const reproduction: Reproduction = {
    format: RESULTS_FORMAT,
    edition: EDITION,
    ...request,
    warnings,
    workloads: {},
    parts: {},
    claims: [],
  };
  for (const name of profiled) {
    const own = experiments.find(([part]) =>
      chosen.some((one) => one.name === part && one.standIn === name),
    )?.[1];
    if (own === undefined) continue;
    // A quick run replays only the start of a preset, but the curves are of all of it.
    const { points } = name in request.traces ? own : buildExperiment({ workload: { preset: name } });
    const { topology } = points[0];
    const { workload } = await loader.load({
      ...topology,
      workload: { ...topology.workload!, hot: undefined },
    });
    reproduction.workloads[name] = workloadStats(workload as RecordedWorkload);
  }
  return { reproduction, experiments, optional };
}

/** The first saved part that would not be the same experiment now, as when its log has been written to. */
export async function changedPartOf(saved: Reproduction): Promise<string | undefined> {
  const loader = new JobLoader();
  for (const part of allPartsOf(papers[saved.paper]).filter(({ name }) => name in saved.parts)) {
    const { sweep } = await planResults(await experimentOf(part, saved, loader), loader);
    if (sweep.hash !== saved.parts[part.name].sweep.hash) return part.name;
  }
  return undefined;
}

export interface Listener {
  /** `earlier` has the parts that need not run again. */
  earlier?: Reproduction;
  optionsFor(part: string, experiment: Experiment): RunOptions;
  /** A part has ended, and the claims have been judged anew. */
  onPart(): void;
}

/** Fills in the plan's reproduction. A part that this machine cannot run is warned of, and unless it is optional makes the result false. */
export async function reproduce(
  { reproduction, experiments, optional }: Plan,
  { earlier, optionsFor, onPart }: Listener,
): Promise<boolean> {
  let isWhole = true;
  reproduction.parts = { ...earlier?.parts };
  reproduction.workloads = { ...earlier?.workloads, ...reproduction.workloads };
  for (const [name, experiment] of experiments) {
    const saved = earlier?.parts[name];
    try {
      await runExperiment(experiment, {
        ...optionsFor(name, experiment),
        resume: () => saved && { path: `The saved part ${name}`, results: saved },
        // So that Ctrl-C keeps the points that have finished.
        onStart: (results) => (reproduction.parts[name] = results),
      });
    } catch (error) {
      if (!(error instanceof HostError)) throw error;
      reproduction.warnings.push(didNotRun(name, error));
      isWhole &&= optional.includes(name);
    }
    reproduction.claims = judge(papers[reproduction.paper], reproduction);
    onPart();
  }
  return isWhole;
}

function didNotRun(part: string, { message }: Error): string {
  return `${part} did not run. ${message}`;
}

async function experimentOf(
  part: Part,
  { quick, traces, settings }: Request,
  loader: JobLoader,
): Promise<Experiment> {
  const log = traces[part.standIn!];
  const own = [
    ...(part.settings ?? []),
    ...(quick ? part.quick : (part.full ?? [])),
    ...(part.variant?.settings ?? []),
    ...(log === undefined ? [] : [`workload.trace=${JSON.stringify(log)}`, ...(part.withLog ?? [])]),
  ];
  const file = join(PROJECT_DIR, 'topologies/papers', `${part.file}.yaml`);
  const plain = loadExperiment(file, [...own, ...settings]);
  const derived = part.derive?.(await loader.load(plain.points[0].topology)) ?? [];
  const experiment = derived.length > 0 ? loadExperiment(file, [...own, ...settings, ...derived]) : plain;
  // That our own settings take the place of the file's is no news to the user.
  const isOurs = (warning: string): boolean =>
    [...own, ...derived].some((setting) => warning.startsWith(`--set ${setting}  This `)) ||
    // Nor is it that a variant's change has no effect on some of the points.
    (part.variant !== undefined && warning.includes(' That holds for '));
  // A part is not stored as a topology, and with a list of its own no time goes into writing one.
  const points = [...experiment.points];
  return { ...experiment, points, warnings: experiment.warnings.filter((warning) => !isOurs(warning)) };
}
