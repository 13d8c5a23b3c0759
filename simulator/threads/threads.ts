import { InputError, RunError } from '../../common/errors.ts';
import type { Job, JobOptions } from '../../cluster/job/job.ts';
import { newBacklog, noteWritten } from './backlog.ts';
import { PATIENCE_SECONDS, supervise } from './supervise.ts';
import type { Trial } from './trial-worker.ts';
import type { Simulation, Works } from './worker.ts';

const LOOK_FOR_A_LOOP = 'Look for an endless loop in the policy.';

export interface ThreadOptions extends Pick<JobOptions, 'openRecords'> {
  onProgress?(share: number): void;
  signal?: AbortSignal;
}

/** Simulates in a new thread, so that points can run side by side and one that hangs can be stopped. */
export async function inThread<Work extends keyof Works>(
  work: Work,
  job: Job,
  { onProgress, signal, openRecords }: ThreadOptions = {},
): Promise<ReturnType<Works[Work]>> {
  signal?.throwIfAborted();
  const records = job.topology.records && openRecords?.();
  const unwritten = records ? newBacklog() : undefined;
  return supervise('worker.ts', { work, job, unwritten } satisfies Simulation, {
    signal,
    onNews: (news) =>
      'share' in news
        ? void onProgress?.(news.share)
        : records!.write(news.rows).then(() => noteWritten(unwritten!)),
    whenStuck: (suspects) =>
      new RunError(
        `${suspects}  The simulation has made no progress for ${PATIENCE_SECONDS} s. ${LOOK_FOR_A_LOOP}`,
      ),
  });
}

/**
 * Starts the user's policies in a thread, which can be stopped if one hangs, and which takes with it whatever they leave
 * behind. Throws at the first fault. Gives the warnings of each trial.
 */
export function tryInThread(trials: Trial[]): Promise<string[][]> {
  return supervise('trial-worker.ts', trials, {
    whenStuck: (suspects) =>
      new InputError(
        `${suspects}  The policy has not started after ${PATIENCE_SECONDS} s. ${LOOK_FOR_A_LOOP}`,
      ),
  });
}
