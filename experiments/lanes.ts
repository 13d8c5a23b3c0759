import { availableParallelism } from 'node:os';
import { countOf } from '../common/numbers.ts';
import { spareCores, usableCores } from '../emulator/machine/spare-cores.ts';
import type { Topology } from '../topologies/topology.ts';
import { CorePool } from './core-pool.ts';
import type { RunOptions } from './run-options.ts';

/** How an experiment's runs share this machine. */
export interface Lanes {
  /** The most runs of each engine that go on at once. */
  counts: Record<Topology['engine'], number>;
  /** Present if emulated runs may go on side by side. */
  pool?: CorePool;
}

export async function lanesFor(
  emulatedRuns: number,
  { jobs, onGlimpse, onNote }: RunOptions,
): Promise<Lanes> {
  const counts = { emulate: 1, simulate: jobs ?? availableParallelism(), model: 1 };
  const isFixed = jobs !== undefined;
  // A live view shows one cluster.
  const dividesCores = isFixed ? jobs > 1 : emulatedRuns > 1 && !onGlimpse;
  if (emulatedRuns === 0 || !dividesCores) return { counts };

  const cores = isFixed ? usableCores() : await spareCores();
  // A share that the user has set holds however few runs are left, so a resumed sweep's points can be compared.
  counts.emulate = Math.max(1, Math.min(cores.length, jobs ?? emulatedRuns));
  if (isFixed && jobs > cores.length)
    onNote?.(
      `Each emulated point needs a core of its own, and Batonnet may use ${countOf(cores.length, 'core')}. So it emulates ${counts.emulate} at once, not ${jobs}.`,
    );
  if (counts.emulate === 1) return { counts };
  const fairShare = Math.floor(cores.length / counts.emulate);
  return { counts, pool: new CorePool(cores, { fairShare, isFixed }) };
}
