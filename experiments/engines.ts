import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Job, PlanOptions } from '../cluster/job/job.ts';
import { model } from '../simulator/queueing/model.ts';
import { inThread } from '../simulator/threads/threads.ts';
import type { Topology } from '../topologies/topology.ts';
import { findMaxRate, type Run } from './max-rate.ts';
import { judged } from './slo.ts';

/** A way to get results from a topology. */
export interface Engine {
  /** Called for every point before any runs. Throws if the job cannot run here, and gives the versions of its programs. */
  prepare?(job: Job, options: PlanOptions): Promise<Record<string, string>>;
  /** Called for each point that this machine is to run, before any does. Throws if there is no room for it. */
  checkRoom?(topology: Topology, runtime: string): Promise<void>;
  run: Run;
}

/** The emulator is loaded only when it is used. */
const emulator = (): Promise<typeof import('../emulator/emulate.ts')> => import('../emulator/emulate.ts');

const emulate: Run = async (job, options) => (await emulator()).emulate(job, options);

const simulate: Run = (job, { onProgress, signal, openRecords }) =>
  inThread('simulate', job, { signal, openRecords, onProgress: (share) => onProgress(share, 'simulating') });

/** Adds what `slo` asks for: whether a run met it, or with `rate: max` the search. */
function withSlo(run: Run): Run {
  return async (job, options) => {
    const { topology } = job;
    if (topology.workload!.seeksMaxRate) return findMaxRate(job, options, run, simulate);
    const result = await run(job, options);
    return topology.slo ? judged(result, topology) : result;
  };
}

export const engines: Record<Topology['engine'], Engine> = {
  emulate: {
    prepare: async (job, options) => (await emulator()).prepareJob(job, options),
    checkRoom: async (topology, runtime) =>
      (await import('../emulator/cluster.ts')).checkRoom(topology, runtime),
    run: withSlo(emulate),
  },
  simulate: { run: withSlo(simulate) },
  // It waits a turn, so that Ctrl-C is heard during a long sweep.
  model: { run: (job) => nextTurn().then(() => model(job)) },
};
