import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Job, JobOptions, PlanOptions } from '../engine/job.ts';
import type { Measurement } from '../reports/results.ts';
import { model } from '../simulator/model.ts';
import { inThread } from '../simulator/threads.ts';
import type { Topology } from '../topologies/topology.ts';

/** A way to get results from a topology. */
export interface Engine {
  /** True if other work on this machine would disturb its results. */
  runsAlone: boolean;
  /** Called for every point before any runs. Throws if the job cannot run here, and gives the versions of its programs. */
  prepare?(job: Job, options: PlanOptions): Promise<Record<string, string>>;
  run(job: Job, options: JobOptions): Promise<Measurement>;
}

/** The emulator is loaded only when it is used. */
const emulator = (): Promise<typeof import('../emulator/emulate.ts')> => import('../emulator/emulate.ts');

export const engines: Record<Topology['engine'], Engine> = {
  emulate: {
    runsAlone: true,
    prepare: async (job, options) => (await emulator()).prepareJob(job, options),
    run: async (job, options) => (await emulator()).emulate(job, options),
  },
  simulate: {
    runsAlone: false,
    run: (job, { onProgress, signal }) =>
      inThread('simulate', job, { signal, onProgress: (share) => onProgress(share, 'simulating') }),
  },
  // It waits a turn, so that Ctrl-C is heard during a long sweep.
  model: { runsAlone: true, run: (job) => nextTurn().then(() => model(job)) },
};
