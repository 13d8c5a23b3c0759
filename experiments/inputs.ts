import type { Job } from '../cluster/job/job.ts';
import { VERSION } from '../emulator/machine/project.ts';
import { allCodesIn, type PolicyCode } from '../policies/policy.ts';
import { type Artifact, POLICIES_DIR } from '../reports/folder/artifact.ts';
import type { Results } from '../reports/results.ts';
import { topologyAsRun, withStored } from '../topologies/loader/as-run.ts';
import { type Origin, originOf } from '../topologies/loader/load.ts';
import { entryFor } from '../topologies/loader/stored.ts';
import { type Experiment, logFilesOf } from '../topologies/topology.ts';
import { revisionNoteFor } from '../traces/generators/presets.ts';
import { gatherSources } from './jobs/policy-sources.ts';

type HashOf = (path: string) => string | undefined;

/** The traces and policies that an experiment's jobs have read: to store with its results, and to compare with stored ones. */
export class Inputs {
  private readonly origin: Origin | undefined;
  /** Both by their paths. */
  private readonly traceHashes = new Map<string, string | undefined>();
  private readonly policies = new Map<string, PolicyCode>();
  private readonly revisionNotes = new Set<string>();

  constructor(private readonly experiment: Experiment) {
    this.origin = originOf(experiment);
  }

  add(job: Job): void {
    const { topology, sha256 } = job;
    const log = logFilesOf(topology.workload);
    if (log !== undefined) this.traceHashes.set(String(log), sha256);
    const note = revisionNoteFor(topology.workload!.source);
    if (note) this.revisionNotes.add(note);
    for (const code of allCodesIn(job)) this.policies.set(code.path, code);
  }

  /** Warnings of how a stored topology's run differs from the one that stored it. `hash` is this one's `sweep.hash`. */
  differences(hash?: string): string[] {
    const { stored, found } = this.origin ?? {};
    if (stored === undefined || found === undefined) return [];
    const changed = (kind: 'traces' | 'policies', what: string, hashOf: HashOf): string[] =>
      found[kind].flatMap(({ name, path }) => {
        const entries: { name: unknown; sha256?: string }[] = stored[kind];
        // One that has a new name may stand for any of the stored ones.
        const same = entryFor(entries, name);
        const wanted = (same ? [same] : entries).flatMap(({ sha256 }) => sha256 ?? []);
        const now = hashOf(String(path));
        if (now === undefined || wanted.length === 0 || wanted.includes(now)) return [];
        return `${path} is not the ${what} that the stored run had: its SHA-256 is ${now}, not ${wanted.join(' or ')}.`;
      });
    const files = [
      ...changed('traces', 'trace', (path) => this.traceHashes.get(path)),
      ...changed('policies', 'policy', (path) => this.policies.get(path)?.sha256),
    ];
    const { batonnet = VERSION } = stored;
    const isOther = hash !== undefined && (stored.hash ?? hash) !== hash;
    return [
      batonnet !== VERSION &&
        `The stored run was made by Batonnet ${batonnet}, and this is ${VERSION}, so the results may differ.`,
      ...files,
      isOther && files.length === 0 && 'The settings are not those of the stored run, so sweep.hash differs.',
      ...(isOther ? this.revisionNotes : []),
    ].filter((text) => text !== false);
  }

  /** Undefined if no file gives these points, because a program has made or changed them. */
  async artifactFor({ sweep: { hash }, environment: { runtime } }: Results): Promise<Artifact | undefined> {
    const asRun = this.origin && topologyAsRun(this.experiment, this.origin);
    if (asRun === undefined) return undefined;
    const { found } = this.origin!;
    const { files, modules, warnings } = await gatherSources([...this.policies.values()]);
    const topology = withStored(asRun.text, {
      batonnet: VERSION,
      hash,
      runtime,
      set: asRun.set,
      ...found,
      policies: found.policies.map(({ name, path }) => ({
        name,
        path: `${POLICIES_DIR}/${modules.get(path)}`,
        sha256: this.policies.get(path)?.sha256,
      })),
      traces: found.traces.map((trace) => ({ ...trace, sha256: this.traceHashes.get(String(trace.path)) })),
    });
    return { topology, policyFiles: files, warnings };
  }
}
