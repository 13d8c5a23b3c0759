import { ExitStatus } from '../common/errors.ts';
import { countOf, formatNumber } from '../common/numbers.ts';
import { Inputs } from '../experiments/inputs.ts';
import { JobLoader } from '../experiments/jobs/job-loader.ts';
import { describeTopology } from '../reports/pages/describe.ts';
import { pointLabel } from '../reports/labels.ts';
import type { SampleRow } from '../traces/parsed-log.ts';
import { loadWithFlags, type TopologyFlags } from './parts/options.ts';
import { print, printFacts, printJson, warn } from './parts/output.ts';
import { sampleFacts } from './parts/sample-facts.ts';

const MOST_POINTS_LISTED = 50;

/** `batonnet check`: validates a topology and its workload, and shows what would run. */
export async function check(file: string, flags: TopologyFlags): Promise<number> {
  const experiment = loadWithFlags(file, flags);
  const { name, points } = experiment;
  const warnings = new Set(experiment.warnings);
  const loader = new JobLoader();
  loader.expect(points.map(({ topology }) => topology));
  const inputs = new Inputs(experiment);
  const workloads: [string, string][] = [];
  const samples = new Set<SampleRow>();
  for (const point of points) {
    if (point.topology.workload === undefined) {
      for (const warning of (await loader.usersCodeOf(point.topology)).warnings) warnings.add(warning);
      continue;
    }
    const job = await loader.load(point.topology);
    inputs.add(job);
    for (const sample of job.samples ?? []) samples.add(sample);
    for (const warning of job.warnings) warnings.add(warning);
    const { totalRequests, warmupRequests } = job.plan;
    const measured =
      totalRequests === Infinity || point.topology.engine === 'model'
        ? ''
        : ` Up to ${formatNumber(totalRequests - warmupRequests)} requests are measured${warmupRequests > 0 ? `, after ${formatNumber(warmupRequests)} of warm-up` : ''}.`;
    if (point === points[0]) workloads.push(['Workload', job.description + measured]);
  }

  for (const warning of inputs.differences()) warnings.add(warning);
  warnings.forEach((warning) => warn(warning));
  if (flags.json) {
    printJson({ name, warnings: [...warnings], points, samples: [...samples] });
    return ExitStatus.done;
  }
  print(`${file} is valid: ${name}, ${countOf(points.length, 'point')}.`);
  if (points.length > 1) {
    for (const { params } of points.slice(0, MOST_POINTS_LISTED)) print(`  ${pointLabel(params)}`);
    if (points.length > MOST_POINTS_LISTED) print(`  and ${points.length - MOST_POINTS_LISTED} more`);
    print('\nThe first point:');
  }
  printFacts([...describeTopology(points[0].topology), ...workloads, ...[...samples].flatMap(sampleFacts)]);
  return ExitStatus.done;
}
