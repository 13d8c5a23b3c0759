import { revisionNoteFor } from '../traces/generators/presets.ts';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../common/errors.ts';
import { artifactOf, setArtifact } from './folder/artifact.ts';
import { pointLabel } from './labels.ts';
import {
  addPoints,
  type Environment,
  type Machine,
  type PointResult,
  type Results,
  type Saved,
} from './results.ts';

/** The parts of one sweep as one. The first part gives the environment and the shard. */
export function mergeResults(parts: Saved[]): Results {
  const [first] = parts;
  const merged: Results = { ...first.results, environment: { ...first.results.environment }, points: [] };
  const warnings = new Set(parts.flatMap(({ results }) => results.warnings));
  const sources = new Map<number, { path: string; point: PointResult }>();

  for (const { path, results } of parts) {
    if (results.sweep.hash !== merged.sweep.hash) {
      throw new InputError(
        `${path} and ${first.path} are of different experiments: their settings, logs or policies differ. Only the parts of one can be joined.${presetNote(parts)}`,
      );
    }
    const fresh = results.points.filter((point) => {
      const other = sources.get(point.index);
      if (other && !isSameResult(other.point, point)) {
        throw new InputError(
          `${path} and ${other.path} both have ${pointLabel(point.params) || 'the one point'}, with different results. Leave one of them out.`,
        );
      }
      sources.set(point.index, { path, point });
      return other === undefined;
    });
    addPoints(
      merged,
      fresh.map((point) => placed(point, results.environment, merged.environment)),
    );
  }

  for (const { machine, topology } of merged.points) {
    if (machine === undefined) continue;
    if (machine.versions.batonnet !== merged.environment.versions.batonnet)
      warnings.add('The points come from different versions of Batonnet.');
    if (topology.engine === 'emulate' && machine.runtime !== merged.environment.runtime)
      warnings.add(
        `Some points ran with --runtime ${machine.runtime}. Each of those has its own "machine" in results.json.`,
      );
    if (topology.hardware.costs === undefined && machine.cpu !== merged.environment.cpu) {
      warnings.add(
        'Points with native hardware ran on different processors, so their times cannot be compared.',
      );
    }
  }
  // A part may have lost its stored files, or have had them edited.
  const artifacts = parts.flatMap(({ results }) => artifactOf(results) ?? []);
  const sweep = { ...merged.sweep };
  setArtifact({ sweep }, artifacts.toSorted((a, b) => a.warnings.length - b.warnings.length)[0]);
  return { ...merged, sweep, warnings: [...warnings] };
}

/** For results to which no more points are added here. A part with none, such as Slurm's plan, says nothing of where they ran. */
export function mergeFinished([first, ...others]: Saved[]): Results {
  const { environment } = ([first, ...others].find(({ results }) => results.points.length > 0) ?? first)
    .results;
  return mergeResults([{ ...first, results: { ...first.results, environment } }, ...others]);
}

/** An earlier merge may have given one copy a `machine`. */
function isSameResult(one: PointResult, other: PointResult): boolean {
  return isDeepStrictEqual({ ...one, machine: undefined }, { ...other, machine: undefined });
}

/** A point that says where it ran, if that is not where the merged results do. */
function placed({ machine: own, ...point }: PointResult, from: Environment, into: Environment): PointResult {
  const machine = own ?? machineOf(from);
  return isDeepStrictEqual(machineOf(machine), machineOf(into)) ? point : { ...point, machine };
}

function machineOf({ versions, kernel, cpu, cores, memoryBytes, runtime }: Machine): Machine {
  return { versions, kernel, cpu, cores, memoryBytes, ...(runtime && { runtime }) };
}

function presetNote(parts: Saved[]): string {
  const [note] = parts.flatMap(
    ({ results }) => revisionNoteFor(results.environment.topology.workload!.source) ?? [],
  );
  return note ? ` ${note}` : '';
}
