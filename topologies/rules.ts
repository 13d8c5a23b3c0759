import type { Mapping } from './fields.ts';
import { valueAt } from './overrides.ts';
import type { Path } from './source.ts';
import type { Topology } from './topology.ts';

/** Something wrong with a key, or worth a warning. */
export interface Finding {
  path: Path;
  message: string;
  part?: 'key' | 'value';
}

/** The path of a back-end group, which has a list position only if the file has a list. */
export function groupPath(written: Mapping, index: number): Path {
  return Array.isArray(written.backends) ? ['backends', String(index)] : ['backends'];
}

/** Combinations that make no sense, though each key is right alone. */
export function conflictsIn({ policy, hardware, slowdown }: Topology, written: Mapping): Finding[] {
  const findings: Finding[] = [];
  const { tLow, tHigh } = policy.options;
  if (tLow >= tHigh) {
    const key = valueAt(written, ['policy', 'tHigh']) === undefined ? 'tLow' : 'tHigh';
    findings.push({
      path: ['policy', key],
      message: `tLow is ${tLow} and tHigh is ${tHigh}. Make tLow the smaller.`,
    });
  }
  if (hardware.costs === undefined && slowdown !== 'auto' && slowdown !== 1) {
    const message =
      'hardware: native has no modelled costs to slow down, so the results could not be scaled back. Remove it.';
    findings.push({ path: ['slowdown'], message });
  }
  return findings;
}

/** Settings that are written but have no effect on this point, or not the effect that they seem to. */
export function cautionsIn(topology: Topology, written: Mapping): Finding[] {
  const findings: Finding[] = [];
  const ifWritten = (path: Path, message: string): void => {
    if (valueAt(written, path) !== undefined) findings.push({ path, message });
  };

  if (topology.hardware.costs === undefined) {
    const message = 'this has no effect, because hardware: native models nothing.';
    ifWritten(['frontend', 'cpuSpeed'], message);
    topology.backends.forEach((_, index) => {
      for (const key of ['cache', 'replacement', 'largestCached', 'cpuSpeed', 'disks']) {
        ifWritten([...groupPath(written, index), key], message);
      }
    });
  }
  if (
    topology.workload?.requestsPerSecond !== undefined &&
    valueAt(written, ['clients', 'connections']) !== 'auto'
  ) {
    ifWritten(['clients', 'connections'], 'this has no effect, because workload.rate makes the loop open.');
  }
  return findings;
}
