import type { RunError } from '../../common/errors.ts';
import type { Sample } from '../../cluster/counters/counters.ts';
import type { Replayed } from '../../cluster/counters/observation.ts';
import type { JobOptions } from '../../cluster/job/job.ts';
import type { Cluster } from '../cluster.ts';

/** Passes the clients' rows on as they come, if the topology wants records. */
export function startRecords(cluster: Cluster, openRecords: JobOptions['openRecords']): void {
  const sink = cluster.topology.records && openRecords?.();
  if (!sink) return;
  cluster.on('news', (report) => {
    if (report.kind === 'rows') sink.write(report.rows).catch((error: RunError) => cluster.onFailure(error));
  });
}

/** Has each client write its last rows. It gives its latencies at that same moment, so the two are of the same requests. */
export async function endRecords(cluster: Cluster, replayed: Replayed): Promise<Replayed> {
  if (!cluster.topology.records) return replayed;
  const samples = cluster.hosts
    .filter(({ role }) => role === 'client')
    .map(async ({ name }) => {
      const report = await cluster.nodes.get(name)!.ask({ kind: 'endRecords', endRecords: {} });
      return (report as { sample: Sample }).sample;
    });
  return { ...replayed, observation: replayed.observation.withDrained(await Promise.all(samples)) };
}
