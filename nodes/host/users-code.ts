import { Console } from 'node:console';
import fs from 'node:fs';
import { codeOf } from '../../common/errors.ts';
import { pathsOf, type PolicyCode } from '../../policies/policy.ts';
import { confineUsersCode } from '../../topologies/loader/user-process.ts';
import { PRINTED_MARK } from '../protocol/printed.ts';

const LOG_FD = 2;
/** As it is before it is diverted. */
const { writeSync } = fs;

/** Has what the user's policies print shown to the user, and makes a failure of their process.exit(). */
export function confineOnNode(codes: PolicyCode[], fail: (message: string) => void): void {
  if (codes.length === 0) return;
  // Our own complaints stay in the log. A policy is given a console of its own.
  console.error = new Console(process.stderr).error;
  confineUsersCode({
    print,
    // Later, so that the error which it throws comes first, with its line.
    onExit: (problem) => setImmediate(fail, `${pathsOf(codes)}  ${problem}`),
  });
}

/** It writes at once, as the policy may go into an endless loop next. */
function print(text: string): void {
  const lines = text.replace(/\n$/, '').split('\n');
  let bytes = Buffer.from(lines.map((line) => `${PRINTED_MARK}${line}\n`).join(''));
  while (bytes.length > 0) {
    try {
      bytes = bytes.subarray(writeSync(LOG_FD, bytes));
    } catch (error) {
      if (codeOf(error) !== 'EAGAIN') throw error; // the pipe is full for now
    }
  }
}
