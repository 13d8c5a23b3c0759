import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { onInterrupt } from '../common/cleanup.ts';
import { ExitStatus, InputError } from '../common/errors.ts';
import { countOf } from '../common/numbers.ts';
import { suggest } from '../common/suggest.ts';
import { runtimeOf } from '../emulator/runtimes/registry.ts';
import { EDITION, type Reproduction } from '../experiments/papers/reproduction.ts';
import { papers } from '../experiments/papers/registry.ts';
import { ReproductionFolder } from '../experiments/papers/folder.ts';
import { reproductionIn } from '../experiments/papers/read.ts';
import { OWN_NAMES } from '../experiments/papers/report.ts';
import {
  changedPartOf,
  type Plan,
  planReproduction,
  reproduce as runPlan,
  standInsOf,
} from '../experiments/papers/reproduce.ts';
import { allPartsOf } from '../experiments/papers/variants.ts';
import { markIfCutShort, unmark, wasCutShort } from '../reports/folder/cut-short.ts';
import { pointLabel } from '../reports/labels.ts';
import {
  alreadyThere,
  CAPTURES_DIR,
  hasResults,
  newFolderName,
  RESULTS_FILE,
  takenIn,
} from '../reports/folder/out-folder.ts';
import { readSaved } from '../reports/read.ts';
import type { Experiment } from '../topologies/topology.ts';
import { statusOf, tellFailure } from './parts/conclude.ts';
import { fetchedPathOf } from './parts/fetched-logs.ts';
import { jobsOf, type OutputFlags } from './parts/options.ts';
import { printJson, tell, warn } from './parts/output.ts';
import { Progress } from './parts/progress.ts';
import { showReproduction } from './parts/show-reproduction.ts';

const ALL = 'all';

export interface ReproduceFlags extends OutputFlags {
  quick?: boolean;
  trace?: string[];
  synthetic?: boolean;
  only?: string[];
  set?: string[];
  resume?: boolean;
  runtime?: string;
  strict?: boolean;
  jobs?: string;
}

/** `batonnet reproduce`: a paper's figures and tables, and its claims beside ours. */
export async function reproduce(asked: string, given: ReproduceFlags): Promise<number> {
  const isRetry = !given.force && given.out !== undefined && wasCutShort(given.out);
  const flags = isRetry ? { ...given, resume: true } : given;
  const { quick = false, set: settings = [], only, resume } = flags;
  if (asked !== ALL && !Object.hasOwn(papers, asked))
    throw new InputError(`There is no paper "${asked}". ${suggest(asked, [...Object.keys(papers), ALL])}`);
  if (asked === ALL && only)
    throw new InputError('--only names the parts of one paper. Name that paper in place of all.');
  if (resume && flags.out === undefined)
    throw new InputError('--resume needs the folder to go on with. Add --out.');
  runtimeOf(flags);
  jobsOf(flags);
  const names = asked === ALL ? Object.keys(papers) : [asked];
  const traces = tracesOf(flags.trace ?? [], names);
  const out = flags.out ?? newFolderName(asked);

  // Every paper is checked before any runs.
  const runs = [];
  for (const paper of names) {
    const folder = asked === ALL ? join(out, paper) : out;
    const saved = resume && hasResults(folder) ? reproductionAt(folder) : undefined;
    if (!flags.synthetic) addFetched(traces[paper], paper, saved, only);
    const plan = await planReproduction({ paper, quick, traces: traces[paper], settings, only });
    runs.push({ plan, folder, earlier: await earlierIn(folder, saved, plan.reproduction, flags) });
  }
  const emulates = runs.some(({ plan }) => plan.experiments.some(([, experiment]) => isEmulated(experiment)));
  if (flags.runtime !== undefined && !emulates)
    warn('The choice of runtime has no effect, because no part is emulated.');
  const statuses = [];
  unmark(out);
  try {
    for (const { plan, folder, earlier } of runs) statuses.push(await run(plan, folder, earlier, flags));
  } catch (error) {
    markIfCutShort(out, error, flags.force);
    throw error;
  }
  const all = runs.map(({ plan }) => plan.reproduction);
  if (flags.json) printJson(asked === ALL ? { papers: all } : all[0]);
  return statuses.find((status) => status !== ExitStatus.done) ?? ExitStatus.done;
}

async function run(
  plan: Plan,
  folder: string,
  earlier: Reproduction | undefined,
  { runtime, strict, json, force, jobs }: ReproduceFlags,
): Promise<number> {
  const { reproduction, experiments } = plan;
  const progress = new Progress();
  const saved = ReproductionFolder.open(folder, reproduction, earlier, force);
  // However it ends, what has finished by then gets its report.
  const finish = async (): Promise<void> => {
    progress.hide();
    const hasPoints = Object.values(reproduction.parts).some(({ points }) => points.length > 0);
    if (!hasPoints && reproduction.warnings.length === 0) return saved.abandon();
    const finished = structuredClone(reproduction);
    showReproduction(finished, folder, await saved.writeReport(finished), json);
  };
  const fail = (error: unknown): never => saved.fail(error, reproduction);
  let ending: Promise<void> | undefined;
  const end = (): Promise<void> => (ending ??= finish());
  const withdraw = onInterrupt(() => end().catch(fail).catch(tellFailure));
  const isWhole = await runPlan(plan, {
    earlier,
    optionsFor(part, { points }) {
      const place = experiments.findIndex(([name]) => name === part) + 1;
      progress.say(
        `[${place}/${experiments.length}] ${reproduction.paper}: ${part}, ${countOf(points.length, 'point')}`,
      );
      return {
        runtime: isEmulated({ points }) ? runtime : undefined,
        jobs: jobsOf({ jobs }),
        captureFolder: () => join(folder, CAPTURES_DIR, part),
        onNote: (text) => progress.say(text),
        onProgress: (index, share, status) =>
          progress.show((index + share) / points.length, `${pointLabel(points[index].params)} (${status})`),
      };
    },
    onPart: () => void (ending || saved.save(reproduction)),
  })
    .finally(end)
    .catch(fail)
    .finally(withdraw);
  return isWhole
    ? statusOf({ points: Object.values(reproduction.parts).flatMap(({ points }) => points) }, strict)
    : ExitStatus.hostLacks;
}

function isEmulated({ points }: Pick<Experiment, 'points'>): boolean {
  return points.some(({ topology }) => topology.engine === 'emulate');
}

/** By paper: the logs that replace its stand-ins. A flag is `LOG`, for each paper's main one, or `STAND-IN=LOG`. */
function tracesOf(flags: string[], names: string[]): Record<string, Record<string, string>> {
  const traces = Object.fromEntries(names.map((name) => [name, {} as Record<string, string>]));
  const known = [...new Set(names.flatMap((name) => standInsOf(papers[name])))];
  for (const flag of flags) {
    const refuse = (why: string): never => {
      throw new InputError(`--trace ${flag}  ${why}`);
    };
    const [, named, log = flag] = (existsSync(flag) ? null : /^([a-z]+)=(.+)$/s.exec(flag)) ?? [];
    if (known.length === 0)
      refuse(`${names[0]} asks for one URL again and again, so it has no trace to replace.`);
    if (named !== undefined && !known.includes(named))
      refuse(`There is no stand-in "${named}". ${suggest(named, known)}`);
    if (log === '-') refuse('Several parts read the log, so it cannot be standard input. Give a file.');
    for (const name of names) {
      const standIn = standInsOf(papers[name]).find((one) => one === (named ?? one));
      if (standIn === undefined) continue;
      if (standIn in traces[name])
        refuse(
          `Another log already replaces ${standIn}. Say which each is for, as in ${known.at(-1)}=${log}.`,
        );
      traces[name][standIn] = resolve(log);
    }
  }
  return traces;
}

/** A stand-in gives way to the real log of its name, if `trace fetch` has got that. A resumed run goes on as it began. */
function addFetched(
  traces: Record<string, string>,
  paper: string,
  earlier: Reproduction | undefined,
  only: string[] | undefined,
): void {
  const parts = allPartsOf(papers[paper]).filter(({ name }) => only?.includes(name) ?? true);
  for (const standIn of standInsOf(earlier ? papers[paper] : { parts })) {
    const log = fetchedPathOf(standIn);
    if (log === undefined || standIn in traces || (earlier && earlier.traces[standIn] !== log)) continue;
    traces[standIn] = log;
    tell(`Using the real ${standIn} log, which trace fetch has got. --synthetic keeps its stand-in.`);
  }
}

function reproductionAt(folder: string): Reproduction | undefined {
  const { data, file } = readSaved(folder);
  return reproductionIn(data, file);
}

async function earlierIn(
  folder: string,
  earlier: Reproduction | undefined,
  planned: Reproduction,
  { force, resume }: ReproduceFlags,
): Promise<Reproduction | undefined> {
  const taken = takenIn(folder, OWN_NAMES);
  if (taken === undefined || force) return undefined;
  if (!resume || taken !== RESULTS_FILE) throw alreadyThere(folder, taken);
  const keys = ['paper', 'quick', 'traces', 'settings'] as const;
  if (!earlier || !keys.every((key) => isDeepStrictEqual(earlier[key], planned[key])))
    throw new InputError(
      `${folder} holds another experiment. To resume, give the same paper, --quick, --trace, --synthetic and --set as before.`,
    );
  // Even a part that --only leaves out, because claims may rest on several.
  const changed = await changedPartOf(earlier);
  if (changed === undefined) return earlier;
  const why =
    earlier.edition === EDITION
      ? `the log, policy or topology of its part ${changed} has changed since it ran`
      : `another release of Batonnet made it, and had another set-up for its part ${changed}`;
  throw new InputError(
    `${folder} holds another experiment: ${why}. Choose another folder with --out, or start again with --force.`,
  );
}
