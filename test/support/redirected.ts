import { BIN, batonnet } from './cli.ts';

/** Runs the real command within a line of bash, in which it is "$@". A pipeline fails if the command does. */
export function inBash(line, args, options) {
  return batonnet(args, {
    launcher: ['bash', '-o', 'pipefail', '-c', line, 'bash', process.execPath, BIN],
    ...options,
  });
}
