import { basename, dirname, extname } from 'node:path';
import type { z } from 'zod';
import { InputError } from '../common/errors.ts';
import type { Mapping } from './fields.ts';
import type { TopologyFile } from './file.ts';
import { applyOverrides, type Override, parseSetting, startsWith } from './overrides.ts';
import { resolvePaths } from './paths.ts';
import { cautionsIn, conflictsIn, type Finding } from './rules.ts';
import { topologySchema } from './schema.ts';
import { type Path, readSource, type Source } from './source.ts';
import { expandSweep } from './sweep.ts';
import type { Topology } from './topology.ts';

const MOST_PROBLEMS_SHOWN = 20;

/** A topology file, checked and expanded. */
export interface Experiment {
  name: string;
  points: Point[];
  /** Settings that do not act as they may seem to. */
  warnings: string[];
}

export interface Point {
  /** This point's sweep values, as they were written. */
  params: Record<string, unknown>;
  topology: Topology;
}

/** Checks every point before any is run. Each setting is a `key=value`, as `--set` takes it. */
export function loadExperiment(file: string, settings: string[] = []): Experiment {
  return expand(readSource(file), basename(file, extname(file)), dirname(file), settings);
}

/** The same for a topology that a program has built. Its paths are relative to the current folder. */
export function buildExperiment(topology: TopologyFile, settings: string[] = []): Experiment {
  // Through JSON, so that a key whose value is undefined counts as not given.
  const source: Source = { data: JSON.parse(JSON.stringify(topology)), placeOf: () => 'topology' };
  return expand(source, 'experiment', '.', settings);
}

function expand(source: Source, defaultName: string, folder: string, settings: string[]): Experiment {
  const warnings = new Set<string>();
  const problems = new Set<string>();
  const warn = (text: string): void => void warnings.add(text);
  const overrides = settings.map(parseSetting);
  const fixed = overrides.filter(({ path }) => path[0] !== 'sweep');
  const data: Mapping = { name: defaultName, ...source.data, sweep: undefined };

  const points: Point[] = [];
  for (const swept of expandSweep(source, overrides, warn)) {
    const applied = [...swept, ...fixed];
    const written = applyOverrides(data, applied, warn);
    const explain = (finding: Finding): string =>
      `${placeOf(finding, source, applied)}  ${keyOf(finding.path, source)}: ${finding.message}`;
    // A shell completes paths from the current folder, so a path in --set may be relative to that too.
    const foldersFor = (key: Path): string[] =>
      overrideOf(key, applied)?.origin === 'set' ? ['.', folder] : [folder];

    const { data: topology, error } = topologySchema.safeParse(written);
    const findings = topology
      ? [...conflictsIn(topology, written), ...resolvePaths(topology, written, foldersFor)]
      : error.issues.map(findingOf);
    for (const finding of findings) problems.add(explain(finding));
    if (topology === undefined) continue;
    cautionsIn(topology, written).map(explain).forEach(warn);
    points.push({
      params: Object.fromEntries(swept.map(({ path, value }) => [path.join('.'), value])),
      topology,
    });
  }
  if (problems.size > 0) throw new InputError([...problems].slice(0, MOST_PROBLEMS_SHOWN).join('\n'));
  return { name: points[0].topology.name, points, warnings: [...warnings] };
}

function findingOf(issue: z.core.$ZodIssue): Finding {
  const part = issue.code === 'custom' ? issue.params?.part : undefined;
  return { path: issue.path.map(String), message: issue.message, part };
}

/** The override that gave a key its value, if one did. */
function overrideOf(key: Path, overrides: Override[]): Override | undefined {
  return overrides
    .toSorted((a, b) => a.path.length - b.path.length)
    .findLast(({ path }) => startsWith(key, path));
}

function placeOf({ path, part = 'value' }: Finding, source: Source, overrides: Override[]): string {
  const around = overrideOf(path, overrides);
  if (around) return around.placeOf(around.path.length === path.length ? part : 'value');
  // An override also makes the keys that lead to it, and one of those may be the wrong one.
  const inside = overrides.find((override) => startsWith(override.path, path));
  return inside ? inside.placeOf('key') : source.placeOf(path, part);
}

/** A key as the user knows it: `policy`, not the `policy.name` that it is short for. */
function keyOf(path: Path, source: Source): string {
  const isShorthand =
    ['policy.name', 'hardware.base'].includes(path.join('.')) && typeof source.data[path[0]] !== 'object';
  return isShorthand ? path[0] : path.join('.');
}
