import { join, resolve } from 'node:path';
import { InputError } from '../common/errors.ts';
import { formatNumber } from '../common/numbers.ts';
import { mean } from '../common/statistics.ts';
import { PROJECT_DIR } from '../emulator/machine/project.ts';
import { runExperiment } from '../experiments/experiment.ts';
import { aboutPoint, labelOf } from '../reports/labels.ts';
import type { PointResult, Results } from '../reports/results.ts';
import { percent } from '../reports/tables/columns.ts';
import { allWarnings, IDLE_NOTE, tableOf } from '../reports/tables/summary.ts';
import { terminalTable } from '../reports/tables/terminal.ts';
import { loadExperiment } from '../topologies/loader/load.ts';
import { statusOf } from './parts/conclude.ts';
import { print, printJson, warn } from './parts/output.ts';
import { Progress } from './parts/progress.ts';

const LAB = join(PROJECT_DIR, 'topologies/labs/policy.yaml');
const RIVAL = 'lard-r';

type Summary = Pick<PointResult, 'throughput' | 'maxRate' | 'hitRatio' | 'idle' | 'errors'>;

export interface ScoreFlags {
  topology?: string;
  set?: string[];
  json?: boolean;
}

/** `batonnet score`: a policy's throughput, or its `maxRate`, as a percentage of LARD/R's, as the geometric mean over some trials. */
export async function score(module: string, { topology = LAB, set = [], json }: ScoreFlags): Promise<number> {
  const [mine, rival] = [`policy.module=${JSON.stringify(resolve(module))}`, `policy.name=${RIVAL}`].map(
    (policy) => loadExperiment(topology, [...set, policy]),
  );
  const progress = new Progress();
  const results: Results[] = [];
  for (const experiment of [mine, rival]) {
    const onProgress = (index: number, share: number): void =>
      progress.show((results.length + (index + share) / mine.points.length) / 2, 'scoring');
    results.push(await runExperiment(experiment, { onProgress }).finally(() => progress.hide()));
  }

  const trials = results[0].points.map((point, at) => {
    const other = results[1].points[at];
    if (other.maxRate === 0)
      throw new InputError(
        aboutPoint(
          point.params,
          'LARD/R meets the SLO at no rate, so there is nothing to score against. Loosen slo.',
        ),
      );
    return {
      params: point.params,
      yours: summaryOf(point),
      lardR: summaryOf(other),
      ratio: rateOf(point) / rateOf(other),
    };
  });
  const total = 100 * Math.exp(mean(trials.map(({ ratio }) => Math.log(ratio))));
  const warnings = [
    ...new Set([...allWarnings(results[0]), ...allWarnings(results[1]).map((text) => `LARD/R: ${text}`)]),
  ];
  warnings.forEach(warn);
  if (json) printJson({ score: total, policyHash: results[0].points[0].policyHash, trials, warnings });
  else {
    const table = tableOf(
      trials,
      {
        trial: ({ params }) => Object.values(params).map(labelOf).join(', '),
        'req/s': ({ yours }) => formatNumber(rateOf(yours)),
        hits: ({ yours }) => percent(yours.hitRatio),
        idle: ({ yours }) => percent(yours.idle),
        'LARD/R req/s': ({ lardR }) => formatNumber(rateOf(lardR)),
        'its hits': ({ lardR }) => percent(lardR.hitRatio),
        'its idle': ({ lardR }) => percent(lardR.idle),
        score: ({ ratio }) => formatNumber(100 * ratio, 1),
      },
      1,
    );
    print(`${terminalTable(table)}\n${IDLE_NOTE}\nScore: ${formatNumber(total, 1)}, where LARD/R has 100.`);
  }
  return statusOf({ points: results.flatMap(({ points }) => points) });
}

function summaryOf({ throughput, maxRate, hitRatio, idle, errors }: PointResult): Summary {
  return { throughput, maxRate, hitRatio, idle, errors };
}

function rateOf({ throughput, maxRate }: Summary): number {
  return maxRate ?? throughput;
}
