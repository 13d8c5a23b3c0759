import { basename, dirname, extname, resolve } from 'node:path';
import { InputError } from '../../common/errors.ts';
import { formatNumber, sum } from '../../common/numbers.ts';
import { longestRoundTripMs, ROUND_TRIPS_OF_PATIENCE } from '../rules/fault-rules.ts';
import { heartbeat } from '../keys/fault-schema.ts';
import { isMapping, type Mapping, wordOf } from '../keys/fields.ts';
import type { TopologyFile } from '../file.generated.ts';
import { architectures, type ArchitectureName } from '../parts/architectures.ts';
import { PROXY_MECHANISM } from '../parts/mechanisms.ts';
import { checkFigures } from '../rules/figure-rules.ts';
import { type Finding, pathOf, type RefuseIf } from '../rules/finding.ts';
import { explained, findingOf } from './findings.ts';
import { cautionsIn } from '../rules/no-effect.ts';
import { topologyFileOf } from './manifest.ts';
import { applyOverrides, overrideOf, parseSetting } from './overrides.ts';
import { type PathContext, resolvePaths } from './paths.ts';
import type { Experiment, FigureSpec, Point, Topology } from '../resolved.ts';
import { checkTopology } from '../rules/rules.ts';
import { topologySchema } from '../keys/schema.ts';
import { type Path, readSource, type Source } from './source.ts';
import { type Locations, type Stored, STORED_KEY, storedIn } from './stored.ts';
import { expandSweep } from './sweep.ts';
import { show } from '../keys/units.ts';

const MOST_PROBLEMS_SHOWN = 20;
const MOST_RUNS = 1_000_000;

/** What an experiment was made from, so that it can be stored with its results. */
export interface Origin {
  source: Source;
  defaultName: string;
  folder: string;
  settings: string[];
  /** Where its paths lead. */
  found: Locations;
  /** Present if the file is one that a run stored. */
  stored?: Stored;
}

/** By the list of points, so that an experiment stays plain data, and one with other points has no origin. */
const origins = new WeakMap<Point[], Origin>();

export function originOf({ points }: Experiment): Origin | undefined {
  return origins.get(points);
}

/**
 * Checks every point before any is run. `file` may also be a folder that a run wrote. Each setting is a `key=value`,
 * as `--set` takes it.
 */
export function loadExperiment(file: string, settings: string[] = []): Experiment {
  return loadFile(topologyFileOf(file), settings, false);
}

/** The same for a shell, where hosts always watch each other, as a fault may be typed at any time. */
export function loadForShell(file: string, settings: string[]): Experiment {
  return loadFile(topologyFileOf(file), settings, true);
}

function loadFile(file: string, settings: string[], isInteractive: boolean): Experiment {
  return expand(readSource(file), basename(file, extname(file)), dirname(file), settings, isInteractive);
}

/** The same for a topology that a program has built. Its paths are relative to the current folder. */
export function buildExperiment(topology: TopologyFile, settings: string[] = []): Experiment {
  const source: Source = { data: plainCopy(topology, []) as Mapping, placeOf: () => 'topology' };
  if (!isMapping(source.data)) throw new InputError("The topology must be an object with a file's keys.");
  return expand(source, 'experiment', '.', settings);
}

/** Refuses what a file could not hold. A key whose value is undefined counts as not given. */
function plainCopy(value: unknown, path: Path): unknown {
  if (value === null || typeof value === 'string' || typeof value === 'boolean' || Number.isFinite(value))
    return value;
  if (Array.isArray(value))
    return Array.from(value, (item, index) => plainCopy(item, [...path, String(index)]));
  if (Object.prototype.toString.call(value) === '[object Object]') {
    const given = Object.entries(value as Mapping).filter(([, inner]) => inner !== undefined);
    return Object.fromEntries(given.map(([key, inner]) => [key, plainCopy(inner, [...path, key])]));
  }
  const remedy =
    typeof value === 'function'
      ? `Put a policy in a file of its own, and give its path as ${path.includes('replacement') ? 'backends.replacement' : 'policy'}.module.`
      : 'Give a finite number, text, a list or a plain object.';
  throw new InputError(
    `topology  ${path.join('.')}: ${typeof value === 'function' ? 'a function' : String(value)} is not plain data. ${remedy}`,
  );
}

export function expand(
  source: Source,
  defaultName: string,
  folder: string,
  settings: string[],
  isInteractive = false,
): Experiment {
  if (!Array.isArray(settings)) throw new InputError("The settings must be a list, such as ['policy=wrr'].");
  const warnings = new Set<string>();
  const problems = new Set<string>();
  const warn = (text: string): void => void warnings.add(text);
  const stored = storedIn(source);
  const storedSettings = stored?.set ?? [];
  const storedFlags = storedSettings.map(parseSetting);
  const { fixed, ...sweep } = expandSweep(source, [...storedFlags, ...settings.map(parseSetting)], warn);
  const data: Mapping = { name: defaultName, ...source.data, sweep: undefined };
  delete data[STORED_KEY];
  const found: Locations = { policies: [], traces: [], docroots: [], commands: [] };

  const points: Point[] = [];
  /** Each caution, and the points that it holds for. */
  const cautions = new Map<string, Point[]>();
  let figures: FigureSpec[] | undefined;
  for (const choices of sweep.points) {
    const applied = [...choices.flatMap(({ overrides }) => overrides), ...fixed];
    const written = applyOverrides(data, applied, warn);
    const explain = (finding: Finding): string => explained(finding, source, applied);
    const giverOf: PathContext['giverOf'] = (key) => {
      const override = overrideOf(pathOf(key, written), applied);
      return override && !storedFlags.includes(override) ? override.origin : 'file';
    };
    const refuseIf: RefuseIf = (condition, key, message) => {
      if (condition) problems.add(explain({ path: pathOf(key, written), message }));
    };

    const { data: resolved, error } = topologySchema.safeParse(withDefaults(written));
    if (error) {
      for (const issue of error.issues) problems.add(explain(findingOf(issue, applied)));
      continue;
    }
    const { topology } = resolved;
    if (isInteractive) allowFaults(topology, written);
    checkTopology(topology, refuseIf);
    resolvePaths(topology, { folder, giverOf, stored, found, refuseIf, warn });
    const point = {
      params: Object.fromEntries(choices.map(({ key, value }) => [key, value])),
      topology,
    };
    points.push(point);
    if (points.length === 1 && resolved.figures) {
      figures = resolved.figures;
      checkFigures(figures, sweep.keys, refuseIf);
    }
    for (const text of cautionsIn(topology, written).map(explain)) {
      if (!cautions.has(text)) cautions.set(text, []);
      cautions.get(text)!.push(point);
    }
  }
  if (problems.size > 0) throw new InputError([...problems].slice(0, MOST_PROBLEMS_SHOWN).join('\n'));
  const runs = sum(points.map(({ topology }) => topology.repeat));
  if (runs > MOST_RUNS) {
    throw new InputError(
      `${source.placeOf(['repeat'])}  With repeat, the sweep has ${formatNumber(runs)} runs, and the limit is ${formatNumber(MOST_RUNS)}. Split it.`,
    );
  }
  for (const [text, some] of cautions)
    warn(some.length === points.length ? text : `${text} ${whereIn(points, some)}`);
  figures?.forEach(({ where = {} }, index) => {
    for (const [key, values] of Object.entries(where)) {
      const swept = points.map(({ params }) => JSON.stringify(params[key]));
      const unknown = [values]
        .flat()
        .find((value) => !swept.includes(JSON.stringify(value)) && !swept.includes(`"${value}"`));
      if (unknown !== undefined)
        warn(
          `${source.placeOf(['figures', String(index), 'where', key])}  figures.${index}.where: no point has ${key} ${show(unknown)}.`,
        );
    }
  });
  if (sharesSeeds(points))
    warn(
      'Some points differ only in seeds that repeat makes overlap, so they are not independent. Space the seeds out.',
    );
  origins.set(points, {
    source,
    defaultName,
    folder: resolve(folder),
    settings: [...storedSettings, ...settings],
    found,
    stored,
  });
  return { name: points[0].topology.name, points, warnings: [...warnings], ...(figures && { figures }) };
}

function allowFaults(topology: Topology, written: Mapping): void {
  const usual = heartbeat.parse(written.heartbeat ?? {});
  // The file may have had no reason to allow for its own links' delay.
  const patienceMs = Math.max(usual.patienceMs, ROUND_TRIPS_OF_PATIENCE * longestRoundTripMs(topology));
  topology.heartbeat ??= { ...usual, patienceMs };
  topology.faults ??= [];
  topology.isInteractive = true;
}

/** Says which of a sweep's points some are, by the values that only they all share. */
function whereIn(all: Point[], some: Point[]): string {
  const textOf = ({ params }: Point, key: string): string =>
    typeof params[key] === 'string' ? params[key] : JSON.stringify(params[key]);
  const isShared = (points: Point[], key: string): boolean =>
    points.every((point) => textOf(point, key) === textOf(points[0], key));
  const keys = Object.keys(some[0].params).filter((key) => isShared(some, key) && !isShared(all, key));
  const values = keys.map((key) => `${key}=${textOf(some[0], key)}`).join(' ');
  return `That holds for ${some.length} of the ${all.length} points${values && `, with ${values}`}.`;
}

function sharesSeeds(points: Point[]): boolean {
  const repeated = points.filter(({ params, topology }) => 'seed' in params && topology.repeat > 1);
  const runs = repeated.flatMap(({ params, topology: { seed, repeat } }) =>
    Array.from({ length: repeat }, (_, round) => JSON.stringify({ ...params, seed: seed + round })),
  );
  return new Set(runs).size < runs.length;
}

/** Adds the defaults that depend on the architecture, on a proxy, or on the user's own server. */
function withDefaults(given: Mapping): Mapping {
  const hasOwnServer = [given.backends]
    .flat()
    .some((group) => isMapping(group) && (group.command || group.image));
  const written: Mapping = hasOwnServer ? { hardware: { base: 'native' }, ...given } : given;
  const { frontend } = written;
  if (isMapping(frontend) && (frontend.proxy || frontend.command))
    return { mechanism: PROXY_MECHANISM, ...written };
  const name = wordOf(written.architecture, Object.keys(architectures) as ArchitectureName[]);
  if (name === undefined) return written;
  const { defaultPolicy, onlyMechanism } = architectures[name];
  const policy = written.policy ?? {};
  const isBuiltIn = isMapping(policy) && !('module' in policy);
  return {
    mechanism: onlyMechanism?.name,
    ...written,
    policy: isBuiltIn ? { name: defaultPolicy, ...policy } : policy,
  };
}
