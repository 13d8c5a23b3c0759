import { statSync } from 'node:fs';
import { Readable } from 'node:stream';
import { ExitStatus } from '../common/errors.ts';
import { countOf, formatBytes } from '../common/numbers.ts';
import { compactOf } from '../traces/compact.ts';
import { areOverlooked } from '../traces/durations/durations.ts';
import { traceStats } from '../traces/statistics/stats.ts';
import { NO_TIMES } from '../traces/time/times.ts';
import { type LogFlags, readWithFlags } from './parts/log-flags.ts';
import { printFacts, printJson, tell, warn } from './parts/output.ts';
import { logFacts } from './trace-stats.ts';
import { checkOut, writeFile } from './parts/write-file.ts';

export interface ConvertFlags extends LogFlags {
  out: string;
  force?: boolean;
  json?: boolean;
}

/** `batonnet trace convert`: writes what a log would replay as a small file with no names in it. */
export async function convert(files: string[], flags: ConvertFlags): Promise<number> {
  const { out, force, json } = flags;
  checkOut(out, files, force);
  const log = await readWithFlags(files, flags);
  const { times, durations } = log;
  const losses: string[] = [];
  if (typeof times === 'string' && times !== NO_TIMES) losses.push(`The trace will have no times: ${times}.`);
  if (areOverlooked(durations)) losses.push(`The trace will have no durations: ${durations}.`);
  log.warnings.push(...losses);
  losses.forEach(warn);
  await writeFile(Readable.from(compactOf(log)), out, { gzip: true });

  const found = traceStats(log);
  const fileBytes = statSync(out).size;
  if (json) printJson({ file: out, fileBytes, ...found });
  else printFacts(logFacts(found));
  tell(`Wrote ${countOf(found.requests, 'request')} to ${out}, in ${formatBytes(fileBytes)}.`);
  return ExitStatus.done;
}
