import test from 'ava';
import { createHash } from 'node:crypto';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { KB, MB } from '../../common/numbers.ts';
import { runExperiment } from '../../experiments/experiment.ts';
import { SIMULATED_WHOLE } from '../../experiments/papers/variants.ts';
import { loadExperiment } from '../../topologies/loader/load.ts';
import { readLog } from '../../traces/log.ts';
import { workloadStats } from '../../traces/statistics/stats.ts';
import { requestCounts, targetAt } from '../../traces/workload.ts';
import { batonnet, folderWith, PROJECT } from '../support/cli.ts';
import { jobOf } from '../support/simulate.ts';

const isNear = (value, expected, share) => Math.abs(value / expected - 1) <= share;
const workloadOf = async (workload, seed) => (await jobOf({ workload, seed })).workload;

/** Section 3.2 of the LARD paper: targets, MB, and the MB that cover 97, 98 and 99% of requests. */
const RICE = [37_703, 1418, [560, 705, 927]];
const LARD = { rice: RICE, 'rice-echo': RICE, ibm: [38_527, 1029, [51, 80, 182]] };
for (const [preset, [targets, megabytes, coverage]] of Object.entries(LARD)) {
  test(`${preset} has the published size, and its coverage within 11%`, async (t) => {
    const stats = workloadStats(await workloadOf({ preset }));
    t.is(stats.targets, targets);
    t.true(isNear(stats.dataSetBytes, megabytes * MB, 1e-4));
    Object.values(stats.coverageBytes).forEach((bytes, index) =>
      t.true(isNear(bytes, coverage[index] * MB, 0.11), `${bytes / MB}`),
    );
    t.deepEqual(stats.curve.at(-1), { targets, requestShare: 1, sizeShare: 1 });
  });
}

test('three times as long, as the variant "long" has it, rice keeps its coverage within 11%', async (t) => {
  const { coverageBytes } = workloadStats(await workloadOf({ preset: 'rice', requests: 6e6 }));
  Object.values(coverageBytes).forEach((bytes, index) =>
    t.true(isNear(bytes, RICE[2][index] * MB, 0.11), `${bytes / MB}`),
  );
});

/** Table 2 of the PRESS paper: files, their mean KB, requests, their mean KB, and alpha. */
const PRESS = {
  clarknet: [28_864, 14.2, 2_978_121, 9.7, 0.77],
  rutgers: [18_370, 27.3, 498_646, 19.0, 0.79],
  forth: [11_931, 19.3, 400_335, 8.8, 0.81],
  combined: [64_651, 21.6, 12_590_736, 16.2, 0.78],
};
for (const [preset, [targets, fileKB, requests, requestKB, alpha]] of Object.entries(PRESS)) {
  test(`${preset} matches its row of the table`, async (t) => {
    const workload = await workloadOf({ preset });
    const [stats, counts] = [workloadStats(workload), requestCounts(workload)];
    t.like(stats, { targets, requests });
    t.true(
      isNear(stats.dataSetBytes / targets, fileKB * KB, 0.001) &&
        isNear(stats.transferredBytes / requests, requestKB * KB, 0.001),
    );
    // The cut-off takes the rare files down, and leaves the most popular to alpha.
    t.true(isNear(Math.log10(counts[1] / counts[19]), alpha, 0.02));
  });
}

test('the fitted presets still give the baselines that "npm run fit-presets" solved for', async (t) => {
  const pointOf = async (file, settings) => {
    const all = [...SIMULATED_WHOLE, 'figures=[]', ...settings];
    return (await runExperiment(loadExperiment(join(PROJECT, `topologies/papers/${file}.yaml`), all)))
      .points[0];
  };
  for (const [trace, wanted] of Object.entries({ forth: 0.928, rutgers: 0.881 })) {
    const settings = [`trace=${trace}`, 'server=trad', 'sweep.nodes={ 8: { backends.count: 8 } }'];
    t.true(isNear((await pointOf('press-traces', settings)).hitRatio, wanted, 0.002), trace);
  }
  const one = ['workload.preset=rice-echo', 'policy=wrr', 'sweep.nodes={ 1: { backends.count: 1 } }'];
  t.true(isNear((await pointOf('lard-prototype', one)).throughput, 167, 0.01));
});

test('forth-flat has the requests that forth had in release 0.1.0', async (t) => {
  const { sizes, requests } = await workloadOf({ preset: 'forth-flat' });
  t.is(
    createHash('sha256').update(sizes.slice()).update(requests.slice()).digest('hex').slice(0, 16),
    '8dba87bf289d47f6',
  );
});

test('hot targets get their share of a list and of an endless workload', async (t) => {
  const hot = { targets: 2, share: '40%', size: '777B' };
  for (const source of [{ preset: 'forth' }, { zipf: {} }]) {
    const workload = await workloadOf({ ...source, hot });
    const sizes = Array.from({ length: 100_000 }, (_, index) => workload.sizes[targetAt(workload, index)]);
    t.deepEqual([...workload.sizes.slice(0, 2)], [777, 777]);
    t.true(isNear(sizes.filter((size) => size === 777).length, 40_000, 0.02));
  }
});

test('trace generate writes a log that reads back as the same requests', async (t) => {
  const cwd = folderWith();
  const args = [
    'trace',
    'generate',
    '--preset',
    'chess',
    '--requests',
    '5000',
    '--seed',
    '3',
    '--out',
    'a.log.gz',
  ];
  t.is((await batonnet(args, { cwd })).status, 0);
  const sizesOf = ({ sizes, requests }) => Array.from(requests.slice(0, 6000), (target) => sizes[target]);
  const { workload } = await readLog(join(cwd, 'a.log.gz'));
  t.deepEqual(sizesOf(workload), sizesOf(await workloadOf({ preset: 'chess' }, 3)).slice(0, 5000));
  t.regex((await batonnet(args, { cwd })).stderr, /already exists/);

  t.is((await batonnet(['trace', 'stats', 'a.log.gz', '--out', 'curves'], { cwd })).status, 0);
  t.deepEqual(
    readdirSync(join(cwd, 'curves')),
    ['arrivals', 'miss-ratio', 'popularity', 'reuse-distances'].flatMap((name) =>
      ['csv', 'pdf', 'png', 'svg'].map((ending) => `${name}.${ending}`),
    ),
  );
});
