import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Job, JobOptions, PlanOptions } from '../cluster/job/job.ts';
import type { Measurement } from '../reports/results.ts';
import { model } from '../simulator/queueing/model.ts';
import { inThread } from '../simulator/threads/threads.ts';
import type { Topology } from '../topologies/topology.ts';

/** A way to get results from a topology. */
export interface Engine {
  /** True if other work on this machine would disturb its results. */
  runsAlone: boolean;
  /** Called for every point before any runs. Throws if the job cannot run here, and gives the versions of its programs. */
  prepare?(job: Job, options: PlanOptions): Promise<Record<string, string>>;
  /** Called for each point that this machine is to run, before any does. Throws if there is no room for it. */
  checkRoom?(topology: Topology, runtime: string): Promise<void>;
  run(job: Job, options: JobOptions): Promise<Measurement>;
}

/** The emulator is loaded only when it is used. */
const emulator = (): Promise<typeof import('../emulator/emulate.ts')> => import('../emulator/emulate.ts');

export const engines: Record<Topology['engine'], Engine> = {
  emulate: {
    runsAlone: true,
    prepare: async (job, options) => (await emulator()).prepareJob(job, options),
    checkRoom: async (topology, runtime) =>
      (await import('../emulator/cluster.ts')).checkRoom(topology, runtime),
    run: async (job, options) => (await emulator()).emulate(job, options),
  },
  simulate: {
    runsAlone: false,
    run: (job, { onProgress, signal, openRecords }) =>
      inThread('simulate', job, {
        signal,
        openRecords,
        onProgress: (share) => onProgress(share, 'simulating'),
      }),
  },
  // It waits a turn, so that Ctrl-C is heard during a long sweep.
  model: { runsAlone: true, run: (job) => nextTurn().then(() => model(job)) },
};
