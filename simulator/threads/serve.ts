import { parentPort, type TransferListItem, workerData } from 'node:worker_threads';
import { BatonnetError, OverloadError, RunError } from '../../common/errors.ts';
import type { Rows } from '../../cluster/clients/record-writer.ts';
import { pathsOf, type PolicyCode } from '../../policies/policy.ts';
import { confineUsersCode } from '../../topologies/loader/user-process.ts';
import { type Backlog, sendWithin } from './backlog.ts';

// What every thread does around its work. supervise.ts is the other end.

const MOST_UNPRINTED = 256;

export interface ThreadData<Input = unknown> {
  input: Input;
  unprinted: Backlog;
}

/** What a thread says as it works. Each shows that it is not stuck. */
export type News = { share: number } | { rows: Rows };

/** An error that we foresaw. It loses its class on the way between threads. */
export interface Failure {
  failure: string;
  exitStatus: number;
  isOverload: boolean;
}

export type ThreadMessage =
  | News
  /** The files of the user's that run from now on. */
  | { suspects: string }
  | { printed: string }
  | { result: unknown }
  | Failure;

const { input, unprinted } = workerData as ThreadData;
let suspects = '';
let triedToExit: RunError | undefined;

export function post(message: ThreadMessage, transferred?: TransferListItem[]): void {
  parentPort!.postMessage(message, transferred);
}

/** To standard error. A thread's own streams would hold it back until the work was over, and lose it in an endless loop. */
export function print(printed: string): void {
  sendWithin(unprinted, MOST_UNPRINTED, () => post({ printed }));
}

/** Says whose fault it is if the thread hangs or exits from now on. */
export function suspect(codes: PolicyCode[]): void {
  post({ suspects: (suspects = pathsOf(codes)) });
}

/** Does the thread's work, reports how that came out, and ends the thread. */
export function serve<Input>(work: (input: Input) => unknown): void {
  const realExit = process.exit;
  confineUsersCode({
    print,
    onExit: (problem) => (triedToExit ??= new RunError(`${suspects}  ${problem}`)),
  });
  try {
    const result = work(input as Input);
    if (triedToExit) throw triedToExit;
    post({ result });
  } catch (error) {
    if (!(error instanceof BatonnetError)) throw error;
    post({
      failure: error.message,
      exitStatus: error.exitStatus,
      isOverload: error instanceof OverloadError,
    });
  } finally {
    process.exit = realExit; // Node itself calls it, if the error is one that we did not foresee
  }
  // A timer or a socket that a user's policy has left behind must not keep the thread alive.
  process.exit();
}
