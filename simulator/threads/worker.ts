import type { Rows } from '../../cluster/clients/record-writer.ts';
import type { Job } from '../../cluster/job/job.ts';
import { allCodesIn } from '../../policies/policy.ts';
import { loadUsersPolicy } from '../../topologies/loader/user-policy.ts';
import { loadUsersReplacements } from '../../topologies/loader/user-replacement.ts';
import { simulate, writeJournal } from '../simulation.ts';
import { type Backlog, sendWithin } from './backlog.ts';
import { isLeftoverWarning, watchingForLeftovers } from './leftovers.ts';
import { post, print, serve, suspect } from './serve.ts';

// The main file of a simulator's thread. threads.ts is the other end.

const WORKS = { simulate, writeJournal };
const PROGRESS_PERIOD_MS = 200;
/** With so many batches of records unwritten, the simulation waits. */
const MOST_UNWRITTEN = 8;

export type Works = typeof WORKS;

export interface Simulation {
  work: keyof Works;
  job: Job;
  /** Present if records are wanted. */
  unwritten?: Backlog;
}

let postedAtMs = Date.now();
function onProgress(share: number): void {
  if (Date.now() - postedAtMs < PROGRESS_PERIOD_MS) return;
  postedAtMs = Date.now();
  post({ share });
}

serve(({ work, job, unwritten }: Simulation) => {
  const createUsersPolicy = loadUsersPolicy(job.policyCode);
  const usersReplacements = loadUsersReplacements(job.replacementCodes);
  const onRows = (rows: Rows): void =>
    sendWithin(unwritten!, MOST_UNWRITTEN, () => post({ rows }, [rows.bytes.buffer as ArrayBuffer]));
  const run = (): unknown =>
    WORKS[work]({ ...job, createUsersPolicy, usersReplacements }, onProgress, unwritten && onRows);

  const codes = allCodesIn(job);
  suspect(codes);
  if (codes.length === 0 || job.warnings.some(isLeftoverWarning)) return run();
  // The trial has seen only how the policies start.
  return watchingForLeftovers(codes, (text) => print(`Warning: ${text}\n`), run);
});
