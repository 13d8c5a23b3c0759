import { ExitStatus } from '../common/errors.ts';
import { formatBytes, formatNumber, sum } from '../common/numbers.ts';
import { readLog } from '../traces/log.ts';
import { traceStats } from '../traces/stats.ts';
import { printFacts, printJson, warn } from './output.ts';

/** `batonnet trace stats`: what a log holds, and what would be replayed. */
export async function stats(file: string, { json }: { json?: boolean }): Promise<number> {
  const found = traceStats(await readLog(file));
  found.warnings.forEach(warn);
  if (json) {
    printJson(found);
    return ExitStatus.done;
  }
  const reasons = Object.entries(found.filtered).sort(([, a], [, b]) => b - a);
  printFacts([
    ['Format', found.format],
    ['Lines', formatNumber(found.lines)],
    ['  replayed', `${formatNumber(found.requests)} (GETs with status 200)`],
    ['  filtered', formatNumber(sum(Object.values(found.filtered)))],
    ...reasons.map(([reason, count]): [string, string] => [`    ${reason}`, formatNumber(count)]),
    ['  malformed', formatNumber(found.malformed)],
    ['Targets', formatNumber(found.targets)],
    ['Data set', formatBytes(found.dataSetBytes)],
    ['Mean reply', formatBytes(found.transferredBytes / found.requests)],
    ...Object.entries(found.coverageBytes).map(([percent, bytes]): [string, string] => [
      `Memory for ${percent}% of requests`,
      formatBytes(bytes),
    ]),
  ]);
  return ExitStatus.done;
}
