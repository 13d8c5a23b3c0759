import { countOf, formatBytes } from '../../common/numbers.ts';
import { describeTopology } from './describe.ts';
import { diagramOf } from '../figures/diagram.ts';
import { pointLabel } from '../labels.ts';
import { type Markup, markup } from './markup.ts';
import { MONITOR_PREFIX } from './monitoring.ts';
import { type DrawnFigure, facts, images, monitorSummary, page, table, warningBox } from './page-parts.ts';
import type { PointResult, Results } from '../results.ts';
import { sequenceDiagram } from '../figures/sequence.ts';
import {
  allWarnings,
  cachingTable,
  comparisonTable,
  hostsTable,
  latencyTable,
  pointsTable,
  sharingTable,
  tableNotes,
} from '../tables/summary.ts';
import { describeEvents, MOST_TIMELINES_DRAWN } from '../figures/timeline.ts';
import { evidenceOf, whatWasReal } from './what-was-real.ts';

/** The whole report as one HTML file that needs no other, no script and no network. */
export function reportPage(
  results: Results,
  figures: DrawnFigure[],
  moreWarnings: string[],
  runAgain?: Markup,
): string {
  const { name, points, environment } = results;
  const warnings = [...allWarnings(results), ...moreWarnings];
  const [latency, sharing, caching] = [latencyTable(results), sharingTable(results), cachingTable(results)];
  const body = markup`${warningBox(warnings)}
<h2>Results</h2>
${table(pointsTable(results))}
<p>${tableNotes(results).join(' ')}
${environment.runtime !== undefined && 'Rates and times are in emulated time. A measure is flagged when this machine, not the topology, may have set it.'}
"Busiest" is the CPU, disk or link that was in use for longest.</p>
${latency && markup`<h2>Latency</h2>${table(latency)}<p>From when a request was due to its last byte. A request that failed counts as slower than all others.</p>`}
${sharing && markup`<h2>How the nodes shared the requests</h2>${table(sharing)}<p>Local hits are of the requests that a node both accepted and served. Broadcasts are for each request.</p>`}
${caching && markup`<h2>How the caches cooperated</h2>${table(caching)}<p>Messages and bytes between caches, and bytes from the origin, are for each request. Balance is the fullest cache's objects over its share. The last two are over the views that lack one cache: the objects that move, and how many caches an object has in all of them.</p>`}
${images(figures.filter(({ point }) => point === undefined))}
${points.map((point) => timelineOf(point, figures))}
${points.map((point) => monitorOf(point, figures))}
${points.map(packetsOf)}
<h2>What was real and what was modelled</h2>
${facts(realAndModelled(points))}
<h2>Topology</h2>
${points.length > 1 && markup`<p>This is the first point's. The others are under "Each point".</p>`}
${diagramOf(environment.topology)}
${facts(describeTopology(environment.topology))}
<h2>Each point</h2>
${points.map((point) => pointDetails(point, results))}
${runAgain}
<h2>Environment</h2>
${facts(environmentFacts(results))}`;
  return page(name, body);
}

function timelineOf({ index, params, timeline, events = [] }: PointResult, figures: DrawnFigure[]): Markup {
  if (timeline === undefined && events.length === 0) return markup``;
  const own = figures.filter(({ point, name }) => point === index && !name.startsWith(MONITOR_PREFIX));
  const label = pointLabel(params);
  return markup`<h2>Timeline${label && `: ${label}`}</h2>
<ul>${describeEvents(events).map((text) => markup`<li>${text}</li>`)}</ul>
${own.length > 0 ? images(own) : timeline && markup`<p>It is in results.json. Only the first ${MOST_TIMELINES_DRAWN} timelines of several steps are drawn.</p>`}\n`;
}

function monitorOf({ index, params, monitor }: PointResult, figures: DrawnFigure[]): Markup {
  if (monitor === undefined) return markup``;
  const label = pointLabel(params);
  return markup`<h2>Monitor${label && `: ${label}`}</h2>
${monitorSummary(monitor)}
${images(figures.filter(({ point, name }) => point === index && name.startsWith(MONITOR_PREFIX)))}\n`;
}

function packetsOf({ params, captures, sequence, topology }: PointResult): Markup {
  if (captures === undefined) return markup``;
  const label = pointLabel(params);
  return markup`<h2>Packets${label && `: ${label}`}</h2>
${facts(captures.map(({ nic, file, packets }) => [nic, `${countOf(packets, 'packet')} in ${file}`]))}
${sequence && sequenceDiagram(sequence, topology)}\n`;
}

/** Points may differ, so each distinct statement is given once. */
export function realAndModelled(points: PointResult[]): [string, string][] {
  const distinct = (label: string, textOf: (point: PointResult) => string): [string, string][] =>
    [...new Set(points.map(textOf))].map((text) => [label, text]);
  return [
    ...distinct('Real', (point) => whatWasReal(point).real),
    ...distinct('Modelled', (point) => whatWasReal(point).modelled),
    ...distinct('Evidence', evidenceOf),
    ...distinct('Workload', (point) => point.workload.description),
  ];
}

function pointDetails(point: PointResult, { name, points }: Results): Markup {
  return markup`<details ${points.length === 1 && 'open'}><summary>${pointLabel(point.params) || name}</summary>
${point.hosts.length > 0 && table(hostsTable(point))}${point.simulated && table(comparisonTable(point))}${points.length > 1 && facts(describeTopology(point.topology))}</details>\n`;
}

export function environmentFacts({ environment }: Results): [string, string | undefined][] {
  const { versions, kernel, cpu, cores, memoryBytes, runtime, shaper, traceHash, startedAt } = environment;
  return [
    ['Started', startedAt],
    [
      'Versions',
      Object.entries(versions)
        .map((pair) => pair.join(' '))
        .join(', '),
    ],
    ['Machine', `${kernel}, ${cores} cores of ${cpu}, ${formatBytes(memoryBytes)}`],
    ['Runtime', runtime],
    ['Link shaper', runtime && shaper],
    ['Trace SHA-256', traceHash ?? undefined],
  ];
}
