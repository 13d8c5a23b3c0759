import { realpathSync } from 'node:fs';
import { delimiter, dirname } from 'node:path';
import { headersEnvironment } from './node-headers.js';
import { findProgram, runQuietly } from './programs.js';

/** Runs npm as `runQuietly` would. */
export function npm(args, options = {}) {
  // JOBS lets node-gyp compile on every core.
  const env = { JOBS: 'max', ...process.env, ...headersEnvironment() };
  if (process.platform === 'win32') {
    // There npm is a batch file, which only a shell can start.
    const words = args.map((arg) => (arg.includes(' ') ? `"${arg}"` : arg));
    return runQuietly([`npm.cmd ${words.join(' ')}`], { ...options, env, shell: true });
  }
  // npm runs under the first Node on the PATH, and must build for this one.
  const onPath = findProgram('node');
  if (onPath === undefined || realpathSync(onPath) !== process.execPath)
    env.PATH = `${dirname(process.execPath)}${delimiter}${env.PATH}`;
  return runQuietly(['npm', ...args], { ...options, env });
}
