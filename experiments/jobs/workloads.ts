import type { LoadedWorkload } from '../../cluster/job/job.ts';
import { countOf, formatPercent, MB, sum } from '../../common/numbers.ts';
import { sharedArray } from '../../common/typed-arrays.ts';
import type { WorkloadSpec } from '../../topologies/topology.ts';
import { asPages } from '../../traces/connections.ts';
import { presets } from '../../traces/generators/presets.ts';
import { withRelatedObjects } from '../../traces/generators/related.ts';
import { WIDE } from '../../traces/generators/wide.ts';
import { LogCache } from '../../traces/log-cache.ts';
import type { PagesSpec } from '../../traces/specs.ts';
import { lengthOf, listed, looped, type RecordedWorkload } from '../../traces/workload.ts';
import { logNeedsOf, replayOf, type WorkloadNeeds } from './log-workloads.ts';
import { generate, lengthAskedBy, like, wide, withHot } from './synthetic-workloads.ts';

const MOST_BYTES_KEPT = 256 * MB;
const MADE_UP_PAGES =
  "Under http/1.1, workload.like has the made-up pages of workload.pages, and not the log's visits, so its results may be far from the log's own.";

/** Loads workloads, and keeps them for the next points that replay them. */
export class WorkloadLoader {
  private readonly logs = new LogCache();
  /** The latest of those that were made, oldest first. */
  private readonly generated = new Map<string, LoadedWorkload>();

  expect(needs: WorkloadNeeds): void {
    this.logs.expect(logNeedsOf(needs));
  }

  async load(
    spec: WorkloadSpec,
    seed: number,
    { homes = false, durations = false, identities = false, urls = false }: WorkloadNeeds = {},
  ): Promise<LoadedWorkload> {
    // What is generated is the same whatever the needs, and so is kept only once.
    const needs = 'trace' in spec.source ? { homes, durations, identities, urls } : {};
    const { hot, pages, loop } = spec;
    let loaded = await this.loadSource(spec, seed, needs);
    const identity = [spec.source, spec.log, lengthOf(loaded.workload), hot, seed, needs];
    if (hot) loaded = this.keep(identity, () => withHot(loaded, hot, seed));
    if (pages?.related) loaded = this.keep([...identity, pages], () => withRelated(loaded, pages, seed));
    if (pages) loaded = inPages(loaded, pages);
    if (pages && 'like' in spec.source) loaded = { ...loaded, warnings: [...loaded.warnings, MADE_UP_PAGES] };
    return loop ? inLoop(loaded, pages) : loaded;
  }

  private async loadSource(spec: WorkloadSpec, seed: number, needs: WorkloadNeeds): Promise<LoadedWorkload> {
    const { source, log: options, recordedSpeed, grouping } = spec;
    if ('trace' in source) {
      const log = await this.logs.read(source.trace, options, logNeedsOf(needs));
      return this.keep([source, options, recordedSpeed, grouping, needs], () => replayOf(log, spec, needs));
    }
    const asked = lengthAskedBy(spec);
    if ('like' in source) {
      const log = await this.logs.read(source.like, options, {});
      return this.keep([source, options, asked, seed], () => like(log, source.copies, asked, seed));
    }
    if ('preset' in source && source.preset === WIDE)
      return this.keep([source, seed], () => wide(source.scale ?? 1, seed));
    const length = 'preset' in source ? Math.max(presets[source.preset].requests, asked) : 0;
    return this.keep([source, length, seed], () => generate(source, length, seed));
  }

  private keep(identity: unknown, make: () => LoadedWorkload): LoadedWorkload {
    const { generated } = this;
    const key = JSON.stringify(identity);
    const loaded = generated.get(key) ?? shared(make());
    generated.delete(key);
    for (const oldest of generated.keys()) {
      if (sum([loaded, ...generated.values()].map(bytesOf)) > MOST_BYTES_KEPT) generated.delete(oldest);
    }
    generated.set(key, loaded);
    return loaded;
  }
}

function withRelated(loaded: LoadedWorkload, { objects, related }: PagesSpec, seed: number): LoadedWorkload {
  const list = listed(loaded.workload) as RecordedWorkload;
  return { ...loaded, workload: withRelatedObjects(list, { objects, share: related! }, seed) };
}

function inPages(loaded: LoadedWorkload, pages: PagesSpec): LoadedWorkload {
  const { objects, perConnection, related } = pages;
  const sentences = [
    loaded.description,
    `Each connection fetches ${countOf(perConnection, 'page')} with ${countOf(objects, 'embedded object')}.`,
    ...(related ? [`About ${formatPercent(related, 0)} of the pages have the same objects each time.`] : []),
  ];
  return { ...loaded, workload: asPages(loaded.workload, pages), description: sentences.join(' ') };
}

function inLoop(loaded: LoadedWorkload, pages: PagesSpec | undefined): LoadedWorkload {
  const length = lengthOf(loaded.workload);
  if (length === Infinity) return loaded;
  // A last page that lacks some of its objects would put every later round out of step with its pages.
  const lastPage = pages?.related && length > pages.objects ? length % (1 + pages.objects) : 0;
  return {
    ...loaded,
    workload: looped(loaded.workload, length - lastPage),
    description: `${loaded.description} It starts again whenever it ends.`,
  };
}

/** Moves the arrays to shared memory, so that the simulator's threads need no copies. */
function shared(loaded: LoadedWorkload): LoadedWorkload {
  const fields = Object.entries(loaded.workload).map(([field, value]) => {
    if (typeof value === 'number' || value.buffer instanceof SharedArrayBuffer) return [field, value];
    const copy = sharedArray(value.constructor, value.length);
    copy.set(value);
    return [field, copy];
  });
  return { ...loaded, workload: Object.fromEntries(fields) };
}

function bytesOf({ workload }: LoadedWorkload): number {
  return sum(Object.values(workload).map((value) => value.byteLength ?? 0));
}
