import type { Manifest } from '../../topologies/loader/manifest.ts';
import { logFilesOf } from '../../topologies/topology.ts';
import type { Results } from '../results.ts';
import { type Markup, markup } from './markup.ts';
import { facts } from './page-parts.ts';

/** The page's section on running the folder again. `stored` is absent if the folder has no topology. */
export function runAgain({ points }: Results, stored: Manifest | undefined): Markup {
  const traces = new Set<string>();
  for (const { topology, workload } of points) {
    const log = logFilesOf(topology.workload);
    if (log !== undefined) traces.add(`${[log].flat().join(', ')}, with SHA-256 ${workload.sha256}`);
  }
  const key = points.some(({ topology }) => 'like' in topology.workload!.source) ? 'like' : 'trace';
  const command = stored
    ? markup`<p>In this folder: <code>batonnet run .</code> From anywhere else, give the folder's path.
${traces.size > 0 && markup`Traces are not stored. If one has moved, add <code>--set workload.${key}=PATH</code>.`}</p>`
    : markup`<p>This folder has no stored topology. Each point's settings are in results.json.</p>`;
  return markup`<h2>Run it again</h2>
${command}
${facts([
  ['Topology', stored?.topology],
  ["Policies' sources", stored?.policies && `${stored.policies}/`],
  ...[...traces].map((text): [string, string] => ['Trace', text]),
])}`;
}
