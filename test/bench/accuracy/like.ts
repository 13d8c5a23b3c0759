import { join } from 'node:path';
import { folderWith, runTopology, TEST_DATA } from '../../support/cli.ts';
import { isWithin, percentOff, report, skip, timedCommand } from '../support.ts';

export async function like() {
  if (!TEST_DATA) return skip('like');
  const log = join(TEST_DATA, 'nasa-1995-08-01.log.gz');
  const cluster = {
    engine: 'simulate',
    frontend: { cpuSpeed: 'unlimited' },
    backends: { cache: '2MB' },
    sweep: { policy: ['wrr', 'lard-r'], 'backends.count': [4, 8] },
    figures: [],
  };
  const real = await runTopology({ ...cluster, workload: { trace: log } });
  const synthetic = await runTopology({ ...cluster, repeat: 3, workload: { like: log } });
  report(
    'Like the NASA log, over 3 seeds: throughput within 4%',
    ['point', 'the log', 'like', 'difference'],
    real.points.map(({ params, throughput }, at) => {
      const ours = synthetic.points[at].throughput;
      return [
        Object.values(params).join(' on '),
        throughput.toFixed(0),
        ours.toFixed(0),
        percentOff(ours, throughput),
        isWithin(ours, throughput, 0.04),
      ];
    }),
  );

  const cwd = folderWith({ 'like.yaml': { workload: { like: log } } });
  const generate = (...flags) =>
    timedCommand(['trace', 'generate', 'like.yaml', '--out', 'a.log', '--force', ...flags], cwd);
  const curveOf = async (file) =>
    JSON.parse((await timedCommand(['trace', 'stats', file, '--json'], cwd)).stdout).missRatioCurve;
  const wanted = await curveOf(log);
  const rows = [];
  for (const seed of ['1', '2', '3']) {
    await generate('--seed', seed, '--requests', '27876');
    const points = Math.max(
      ...(await curveOf('a.log')).map(
        ({ missRatio }, at) => 100 * Math.abs(missRatio - wanted[at].missRatio),
      ),
    );
    rows.push([seed, points.toFixed(2), points <= 1]);
  }
  report('The miss-ratio curve: within 1 point at every size', ['seed', 'worst, in points'], rows);

  const runs = {
    'generate, in 359 rounds': await generate('--requests', '10000000'),
    'generate, at a scale of 360': await generate('--requests', '10000000', '--set', 'workload.scale=360'),
    'stats of that': await timedCommand(['trace', 'stats', 'a.log', '--json'], cwd),
  };
  report(
    'Ten million requests: under 30 s and 500 MB',
    ['command', 'seconds', 'MB'],
    Object.entries(runs).map(([name, { seconds, megabytes }]) => [
      name,
      seconds.toFixed(1),
      megabytes.toFixed(0),
      seconds < 30 && megabytes < 500,
    ]),
  );
}
