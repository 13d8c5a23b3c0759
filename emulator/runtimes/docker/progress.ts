import { stripVTControlCharacters } from 'node:util';

const LOG_LINES_SHOWN = 8;

/** One message of the stream in which the engine tells how a pull or a build goes. */
export interface ProgressEvent {
  /** What a step of a build printed. */
  stream?: string;
  errorDetail?: { code?: number; message?: string };
  /** Deprecated for `errorDetail`, so a new engine may leave it out. */
  error?: string;
}

/** Why the pull or the build failed, or undefined if it did not. */
export function failureIn(events: ProgressEvent[]): string | undefined {
  const failure = events.find(({ errorDetail, error }) => errorDetail || error);
  if (failure === undefined) return undefined;
  const log = stripVTControlCharacters(events.map(({ stream = '' }) => stream).join(''));
  // The failure repeats the whole step, whose own last words say more.
  const lastStep = log
    .split(/^Step \d.*$/m)
    .at(-1)!
    .split('\n');
  const said = lastStep
    .filter((line) => !/^(\s*$| --->|Removing intermediate)/.test(line))
    .slice(-LOG_LINES_SHOWN);
  return said.join('\n  ') || failure.errorDetail?.message || failure.error || 'the engine gave no reason';
}
