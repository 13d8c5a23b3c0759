import { existsSync, statSync } from 'node:fs';
import { Readable } from 'node:stream';
import { ExitStatus, InputError } from '../common/errors.ts';
import { countOf, formatBytes } from '../common/numbers.ts';
import { compactOf } from '../traces/compact.ts';
import { filesMatching } from '../traces/input/patterns.ts';
import { traceStats } from '../traces/stats.ts';
import { NO_TIMES } from '../traces/time/times.ts';
import { type LogFlags, readWithFlags } from './log-flags.ts';
import { printFacts, printJson, tell, warn } from './output.ts';
import { logFacts } from './trace-stats.ts';
import { refuseIfExists, writeFile } from './write-file.ts';

export interface ConvertFlags extends LogFlags {
  out: string;
  force?: boolean;
  json?: boolean;
}

/** `batonnet trace convert`: writes what a log would replay as a small file with no names in it. */
export async function convert(files: string[], flags: ConvertFlags): Promise<number> {
  const { out, force, json } = flags;
  if (out === '-')
    throw new InputError('A converted trace goes to a file, not to standard output. Give --out a name.');
  if (existsSync(out) && files.flatMap(filesMatching).some((file) => identityOf(file) === identityOf(out)))
    throw new InputError(`${out} is the log itself, which would be lost. Give --out another name.`);
  refuseIfExists(out, force);
  const log = await readWithFlags(files, flags);
  const { times } = log;
  if (typeof times === 'string' && times !== NO_TIMES) {
    log.warnings.push(`The trace will have no times: ${times}.`);
    warn(log.warnings.at(-1)!);
  }
  await writeFile(Readable.from(compactOf(log)), out, { gzip: true });

  const found = traceStats(log);
  const fileBytes = statSync(out).size;
  if (json) printJson({ file: out, fileBytes, ...found });
  else printFacts(logFacts(found));
  tell(`Wrote ${countOf(found.requests, 'request')} to ${out}, in ${formatBytes(fileBytes)}.`);
  return ExitStatus.done;
}

function identityOf(path: string): string {
  const { dev, ino } = statSync(path);
  return `${dev} ${ino}`;
}
