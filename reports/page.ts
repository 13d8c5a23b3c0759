import { readFileSync } from 'node:fs';
import { formatBytes } from '../common/numbers.ts';
import { describeTopology } from './describe.ts';
import { diagramOf } from './diagram.ts';
import { pointLabel } from './labels.ts';
import { Markup, markup } from './markup.ts';
import type { PointResult, Results } from './results.ts';
import {
  allWarnings,
  cachingTable,
  comparisonTable,
  hostsTable,
  pointsTable,
  sharingTable,
  type Table,
  tableNotes,
} from './summary.ts';
import { describeEvents, MOST_TIMELINES_DRAWN } from './timeline.ts';
import { whatWasReal } from './what-was-real.ts';

export interface DrawnFigure {
  title: string;
  /** Present if it is part of that point's timeline. */
  point?: number;
  svg: Buffer;
}

/** The whole report as one HTML file that needs no other, no script and no network. */
export function reportPage(results: Results, figures: DrawnFigure[], moreWarnings: string[]): string {
  const { name, points, environment } = results;
  const warnings = [...allWarnings(results), ...moreWarnings];
  const [sharing, caching] = [sharingTable(results), cachingTable(results)];
  const style = new Markup(readFileSync(new URL('./page.css', import.meta.url), 'utf8'));
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${name} · Batonnet</title>
<style>${style}</style>
<h1>${name}</h1>
${warnings.length > 0 && markup`<div class="warnings"><p><b>Check before you trust these results</b></p><ul>${warnings.map((text) => markup`<li>${text}</li>`)}</ul></div>`}
<h2>Results</h2>
${table(pointsTable(results))}
<p>${tableNotes(results).join(' ')}
${environment.runtime !== undefined && 'Rates and times are in emulated time. A point is flagged when this machine, not the topology, may have set its pace.'}
"Busiest" is the CPU, disk or link that was in use for longest.
${points.some(({ unfinished }) => unfinished > 0) && 'Latency leaves out the unfinished requests, which tend to be the slow ones, so it reads low if they are many.'}</p>
${sharing && markup`<h2>How the nodes shared the requests</h2>${table(sharing)}<p>Local hits are of the requests that a node both accepted and served. Broadcasts are for each request.</p>`}
${caching && markup`<h2>How the caches cooperated</h2>${table(caching)}<p>"In failure" is the hit ratio of the requests whose own cache was down. Messages and bytes between caches, and bytes from the origin, are for each request. Balance is the fullest cache's objects over its share. The last two are over the views that lack one cache: the objects that move, and how many caches an object has in all of them.</p>`}
${images(figures.filter(({ point }) => point === undefined))}
${points.map((point) => timelineOf(point, figures))}
<h2>What was real and what was modelled</h2>
${facts(realAndModelled(points))}
<h2>Topology</h2>
${points.length > 1 && markup`<p>This is the first point's. The others are under "Each point".</p>`}
${diagramOf(environment.topology)}
${facts(describeTopology(environment.topology))}
<h2>Each point</h2>
${points.map((point) => pointDetails(point, results))}
<h2>Environment</h2>
${facts(environmentFacts(results))}
</html>
`.text;
}

function images(figures: DrawnFigure[]): Markup {
  return markup`<div class="figures">${figures.map(({ title, svg }) => markup`<img alt="${title}" src="data:image/svg+xml;base64,${svg.toString('base64')}">`)}</div>`;
}

function timelineOf({ index, params, timeline, events = [] }: PointResult, figures: DrawnFigure[]): Markup {
  if (timeline === undefined && events.length === 0) return markup``;
  const own = figures.filter(({ point }) => point === index);
  const label = pointLabel(params);
  return markup`<h2>Timeline${label && `: ${label}`}</h2>
<ul>${describeEvents(events).map((text) => markup`<li>${text}</li>`)}</ul>
${own.length > 0 ? images(own) : timeline && markup`<p>It is in results.json. Only the first ${MOST_TIMELINES_DRAWN} timelines of several steps are drawn.</p>`}\n`;
}

/** Points may differ, so each distinct statement is given once. */
function realAndModelled(points: PointResult[]): [string, string][] {
  const distinct = (part: 'real' | 'modelled'): string[] => [
    ...new Set(points.map((point) => whatWasReal(point)[part])),
  ];
  return [
    ...distinct('real').map((text): [string, string] => ['Real', text]),
    ...distinct('modelled').map((text): [string, string] => ['Modelled', text]),
    ...[...new Set(points.map(({ workload }) => workload.description))].map((text): [string, string] => [
      'Workload',
      text,
    ]),
  ];
}

function pointDetails(point: PointResult, { name, points }: Results): Markup {
  return markup`<details ${points.length === 1 && 'open'}><summary>${pointLabel(point.params) || name}</summary>
${point.hosts.length > 0 && table(hostsTable(point))}${point.simulated && table(comparisonTable(point))}${points.length > 1 && facts(describeTopology(point.topology))}</details>\n`;
}

function environmentFacts({ environment }: Results): [string, string | undefined][] {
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

function facts(pairs: [string, string | undefined][]): Markup {
  return markup`<table>${pairs.map(([label, text]) => text !== undefined && markup`<tr><th>${label}</th><td>${text}</td></tr>\n`)}</table>`;
}

function table({ headings, rows, wordColumns }: Table): Markup {
  const kindOf = (column: number): string => (column < wordColumns ? 'word' : 'number');
  return markup`<table><tr>${headings.map((text, column) => markup`<th class="${kindOf(column)}">${text}</th>`)}</tr>
${rows.map((row) => markup`<tr>${row.map((text, column) => markup`<td class="${kindOf(column)}">${text}</td>`)}</tr>\n`)}</table>`;
}
