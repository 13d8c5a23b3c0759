import { createHash } from 'node:crypto';
import type { Job, PlanOptions } from '../cluster/job/job.ts';
import type { JobLoader } from './jobs/job-loader.ts';
import { allCodesIn } from '../policies/policy.ts';
import { setArtifact } from '../reports/folder/artifact.ts';
import { type Results, RESULTS_FORMAT } from '../reports/results.ts';
import type { Experiment } from '../topologies/topology.ts';
import { revisionNoteFor } from '../traces/generators/presets.ts';
import { engines } from './engines.ts';
import { describeMachine } from './environment.ts';
import { Inputs } from './inputs.ts';

/**
 * Loads and checks every point, because a mistake in the last should not come to light after hours. Returns results
 * that have no points yet. Without options, the points are to run elsewhere, and this machine is not checked.
 */
export async function planResults(
  experiment: Experiment,
  loader: JobLoader,
  options?: PlanOptions,
): Promise<Results> {
  const { name, points, warnings, figures } = experiment;
  const inputs = new Inputs(experiment);
  const allWarnings = new Set(warnings);
  const hash = createHash('sha256');
  const versions: Record<string, string> = {};
  let traceHash: string | null = null;
  loader.expect(points.map(({ topology }) => topology));
  // Backwards, so that the loader is left with the workloads that are needed first.
  for (const { topology } of points.toReversed()) {
    const job = await loader.load(topology);
    if (options) Object.assign(versions, await engines[topology.engine].prepare?.(job, options));
    for (const warning of job.warnings) allWarnings.add(warning);
    inputs.add(job);
    hash.update(identityOf(job));
    traceHash = job.sha256 ?? null;
  }
  const isEmulated = points.some(({ topology }) => topology.engine === 'emulate');
  const digest = hash.digest('hex');
  const results: Results = {
    format: RESULTS_FORMAT,
    name,
    plannedPoints: points.length,
    sweep: { hash: digest, params: points.map(({ params }) => params) },
    ...(figures && { figures }),
    warnings: [...allWarnings, ...inputs.differences(digest)],
    environment: {
      ...(await describeMachine(isEmulated ? options?.runtime : undefined, versions)),
      shaper: 'none',
      traceHash,
      topology: points[0].topology,
    },
    points: [],
  };
  setArtifact(results, await inputs.artifactFor(results));
  return results;
}

/** Files count by their contents, since another machine may keep them elsewhere. */
function identityOf(job: Job): string {
  const { topology } = job;
  const { policy, frontend, backends, workload } = topology;
  const byContents = (module?: { path: string }): object | undefined =>
    module && { ...module, path: allCodesIn(job).find(({ path }) => path === module.path)!.sha256 };
  return JSON.stringify({
    ...topology,
    policy: { ...policy, module: byContents(policy.module) },
    frontend: { ...frontend, proxy: frontend.proxy && { ...frontend.proxy, folder: undefined } },
    hosts: topology.hosts?.map((host) => ({ ...host, folder: undefined })),
    backends: backends.map((group) => ({
      ...group,
      docroot: undefined,
      replacementModule: byContents(group.replacementModule),
    })),
    workload: { ...workload, source: identityOfSource(job) },
  });
}

function identityOfSource({ topology, sha256 }: Job): unknown {
  const { source } = topology.workload!;
  if ('like' in source) return { ...source, like: sha256 };
  // Points of a preset's old and new requests must never end up in one result.
  if (revisionNoteFor(source)) return { ...source, isRevised: true };
  return sha256 ?? source;
}
