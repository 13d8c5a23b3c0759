import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { isFlagged } from '../../../reports/results.ts';
import { valueIn } from '../../../reports/metrics/metric.ts';
import { batonnet, DEMO, folderWith, runTopology } from '../../support/cli.ts';
import { md1Mean, md1Percentile } from '../../support/queueing.ts';
import { isWithin, percentOff, report } from '../support.ts';
import { randomTopology } from './random-topologies.ts';

const TOPOLOGIES = 48;
/** How far from the simulator's a measure may be and still be right. */
const TOLERANCES = { throughput: 0.05, 'latencyMs.p50': 0.2, 'latencyMs.p99': 0.2 };

/** One back-end that takes 1 ms for each request, at 80% load, against queueing theory. */
export async function md1() {
  const topology = {
    policy: 'rr',
    admission: 'none',
    hardware: { base: 'ideal', connect: '1ms' },
    backends: { count: 1 },
    workload: { zipf: { files: 1, size: '1KB' }, rate: '800/s', warmup: 1000, requests: 40_000 },
  };
  const [mean, p99] = [md1Mean(0.8), md1Percentile(0.8, 0.99)];
  const rows = [];
  for (const [engine, repeat, tolerances] of [
    ['simulate', 50, [0.03, 0.03]],
    ['emulate', 1, [0.1, 0.15]],
  ]) {
    const [{ latencyMs, slowdown, fidelity }] = (await runTopology({ ...topology, engine, repeat })).points;
    rows.push([
      `${engine}, repeat ${repeat}`,
      ...[latencyMs.mean.toFixed(2), percentOff(latencyMs.mean, mean)],
      ...[latencyMs.p99.toFixed(2), percentOff(latencyMs.p99, p99)],
      slowdown,
      fidelity.ok &&
        isWithin(latencyMs.mean, mean, tolerances[0]) &&
        isWithin(latencyMs.p99, p99, tolerances[1]),
    ]);
  }
  report(
    `M/D/1 has a mean of ${mean.toFixed(2)} ms and a p99 of ${p99.toFixed(2)} ms: simulated within 3%, emulated within 10% and 15%`,
    ['', 'mean ms', 'off by', 'p99 ms', 'off by', 'slowdown'],
    rows,
  );
}

/** The verdict does not look at the simulator, so that can show whether the verdict is right. `SEED` draws other topologies. */
export async function verdict() {
  const rows = [];
  const auto = { all: 0, flaggedInVain: 0 };
  for (let number = 0; number < TOPOLOGIES; number++) {
    const { label, topology } = await randomTopology(number, Number(process.env.SEED ?? 1));
    const [point] = (await runTopology(topology)).points;
    const measures = Object.entries(TOLERANCES).map(([name, tolerance]) => {
      const values = [point, point.simulated].map((result) => valueIn(result, name));
      const stands = !isFlagged(point, name);
      return {
        stands,
        isRight: isWithin(...values, tolerance),
        cell: percentOff(...values) + (stands ? '' : '*'),
      };
    });
    if (topology.slowdown === 'auto') {
      auto.all++;
      if (measures.some(({ stands, isRight }) => !stands && isRight)) auto.flaggedInVain++;
    }
    rows.push([
      `${number}: ${label}`,
      `${topology.slowdown === 'auto' ? 'auto ' : ''}${point.slowdown}`,
      point.requests,
      point.retransmits,
      ...measures.map(({ cell }) => cell),
      measures.every(({ stands, isRight }) => isRight || !stands),
    ]);
    // It takes over ten minutes.
    console.error(rows.at(-1).join('  '));
  }
  report(
    'Emulated against simulated. A measure that is not flagged (*) is within 5% in throughput, and 20% in the median and p99',
    ['', 'slowdown', 'requests', 'sent again', 'req/s', 'median', 'p99'],
    rows,
  );
  report(
    'Under auto, at most one in ten has a measure flagged that is right',
    ['flagged', 'of'],
    [[auto.flaggedInVain, auto.all, auto.flaggedInVain <= auto.all / 10]],
  );
}

/** Every example but the two large ones, as it is shipped. */
export async function examples() {
  const folder = join(DEMO, '..');
  const names = readdirSync(folder).filter(
    (name) => name.endsWith('.yaml') && !['large.yaml', 'largest.yaml', 'locality.yaml'].includes(name),
  );
  const rows = [];
  const emulated = { all: 0, overTwo: 0 };
  for (const name of names) {
    const startMs = performance.now();
    const { status, stdout, stderr } = await batonnet(['run', join(folder, name), '--json'], {
      cwd: folderWith({}),
    });
    if (status !== 0) throw new Error(stderr);
    const seconds = (performance.now() - startMs) / 1000;
    const points = JSON.parse(stdout).points.filter(({ engine }) => engine === 'emulate');
    // A point's last line starts with its number.
    const attempts = stderr
      .split(/^\[\d+\/\d+\]/m)
      .slice(0, points.length)
      .map((lines) => lines.split('Starting again').length);
    emulated.all += attempts.length;
    emulated.overTwo += attempts.filter((count) => count > 2).length;
    const slowdowns = points.map(({ slowdown, fidelity }) => `${slowdown}${fidelity.ok ? '' : '*'}`);
    rows.push([name, seconds.toFixed(0), slowdowns.join(' '), attempts.join(' '), seconds < 120]);
  }
  report(
    'Each example ends in under two minutes',
    ['', 'seconds', 'slowdowns (* flagged)', 'attempts'],
    rows,
  );
  report(
    'At most one emulated point in ten needs over two attempts',
    ['', 'of'],
    [[emulated.overTwo, emulated.all, emulated.overTwo <= emulated.all / 10]],
  );
}
