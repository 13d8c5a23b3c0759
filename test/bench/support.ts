import { join } from 'node:path';
import { terminalTable } from '../../reports/tables/terminal.ts';
import { batonnet, BIN } from '../support/cli.ts';

const PRINT_USAGE = `data:text/javascript,process.on('exit',()=>console.error('usage',JSON.stringify(process.resourceUsage())))`;

/** The whole command's seconds, CPU time and peak memory, and what it printed. By default it is this checkout's command. */
export async function timedCommand(args, cwd, checkout) {
  const startMs = performance.now();
  const launcher = [
    process.execPath,
    '--import',
    PRINT_USAGE,
    checkout ? join(checkout, 'bin/batonnet') : BIN,
  ];
  const { status, stdout, stderr } = await batonnet(args, { cwd, launcher });
  if (status !== 0) throw new Error(stderr);
  const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(/usage (.*)\s*$/.exec(stderr)[1]);
  const [megabytes, cpuSeconds] = [maxRSS / 1024, (userCPUTime + systemCPUTime) / 1e6];
  return { seconds: (performance.now() - startMs) / 1000, cpuSeconds, megabytes, stdout };
}

export const median = (values) => values.toSorted((a, b) => a - b)[values.length >> 1];
export const percentOff = (value, reference) =>
  `${value >= reference ? '+' : ''}${(100 * (value / reference - 1)).toFixed(1)}%`;
export const isWithin = (value, reference, share) => Math.abs(value / reference - 1) <= share;

/** Prints a table. Each row ends with whether it met its target, and a miss fails the benchmark. */
export function report(title, headings, rows) {
  if (rows.some((row) => row.at(-1) === false)) process.exitCode = 1;
  const cellOf = (cell) => (typeof cell === 'boolean' ? (cell ? 'met' : 'MISSED') : String(cell));
  console.log(`\n${title}`);
  console.log(
    terminalTable({
      headings: [...headings, 'target'],
      rows: rows.map((row) => row.map(cellOf)),
      wordColumns: 1,
    }),
  );
}

export function skip(what) {
  console.log(`\nSkipped ${what}: set BATONNET_TEST_DATA to a folder with nasa-1995-08-01.log.gz.`);
}
