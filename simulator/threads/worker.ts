import { parentPort, workerData } from 'node:worker_threads';
import { BatonnetError } from '../../common/errors.ts';
import type { Job } from '../../cluster/job/job.ts';
import { loadUsersPolicy } from '../../topologies/loader/user-policy.ts';
import { simulate, writeJournal } from '../simulation.ts';

// The main file of a simulator's thread. threads.ts is the other end.

const WORKS = { simulate, writeJournal };
const PROGRESS_PERIOD_MS = 200;

export type Works = typeof WORKS;
export type WorkerMessage = { share: number } | { result: unknown } | { failure: string; exitStatus: number };

const { work, job } = workerData as { work: keyof Works; job: Job };
const post = (message: WorkerMessage): void => parentPort!.postMessage(message);

let postedAtMs = Date.now();
function onProgress(share: number): void {
  if (Date.now() - postedAtMs < PROGRESS_PERIOD_MS) return;
  postedAtMs = Date.now();
  post({ share });
}

try {
  const createUsersPolicy = loadUsersPolicy(job.policyCode);
  post({ result: WORKS[work]({ ...job, createUsersPolicy }, onProgress) });
} catch (error) {
  if (!(error instanceof BatonnetError)) throw error;
  post({ failure: error.message, exitStatus: error.exitStatus });
}
// A timer that a user's policy has left behind must not keep the thread alive.
process.exit();
