import { readFileSync } from 'node:fs';
import type { MonitorReport } from '../../cluster/counters/monitoring.ts';
import { Markup, markup } from './markup.ts';
import { describeChange, monitorFacts } from './monitoring.ts';
import type { Table } from '../tables/summary.ts';

// What the report, the monitor's page and the live view are made of.

export interface DrawnFigure {
  name: string;
  title: string;
  /** Present if it is of that point alone. */
  point?: number;
  svg: Buffer;
}

export function page(title: string, body: Markup): string {
  const style = new Markup(readFileSync(new URL('./page.css', import.meta.url), 'utf8'));
  return markup`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>${title} · Batonnet</title>
<style>${style}</style>
<h1>${title}</h1>
${body}
</html>
`.text;
}

export function warningBox(warnings: string[]): Markup | false {
  return (
    warnings.length > 0 &&
    markup`<div class="warnings"><p><b>Check before you trust these results</b></p><ul>${warnings.map((text) => markup`<li>${text}</li>`)}</ul></div>`
  );
}

export function images(figures: DrawnFigure[]): Markup {
  return markup`<div class="figures">${figures.map(({ title, svg }) => markup`<figure><figcaption>${title}</figcaption><img alt="${title}" src="data:image/svg+xml;base64,${svg.toString('base64')}"></figure>`)}</div>`;
}

export function monitorSummary(report: MonitorReport): Markup {
  const states = report.states.map((change) => {
    const [what, ...more] = describeChange(change);
    return markup`<li class="${change.state}"><b>${what}.</b> ${more.join(' ')}</li>\n`;
  });
  return markup`<ul class="states">${states}</ul>${facts(monitorFacts(report))}`;
}

export function facts(pairs: [string, string | undefined][]): Markup {
  return markup`<table>${pairs.map(([label, text]) => text !== undefined && markup`<tr><th>${label}</th><td>${text}</td></tr>\n`)}</table>`;
}

export function table({ headings, rows, wordColumns, notes = [] }: Table): Markup {
  const kindOf = (column: number): string => (column < wordColumns ? 'word' : 'number');
  return markup`<table><tr>${headings.map((text, column) => markup`<th class="${kindOf(column)}">${text}</th>`)}</tr>
${rows.map((row) => markup`<tr>${row.map((text, column) => markup`<td class="${kindOf(column)}">${text}</td>`)}</tr>\n`)}</table>${notes.length > 0 && markup`<p>${notes.join(' ')}</p>`}`;
}
