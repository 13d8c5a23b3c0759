import { readFileSync } from 'node:fs';
import { HOST_METRICS } from '../../reports/metrics/host-metrics.ts';
import { fieldOf, objectOf, type Metric, type Metrics } from '../../reports/metrics/metric.ts';
import { ALWAYS_STORED } from '../../reports/metrics/order.ts';
import { PLOTS } from '../../reports/metrics/plots.ts';
import { POINT_METRICS, RATES } from '../../reports/metrics/point-metrics.ts';
import { type Files, fullPath, headerFor, memberOf, pageWith } from './generator.ts';

const ALWAYS_IN_HOSTS = [
  'requests',
  'cpuSeconds',
  'externalTxBytes',
  'externalRxBytes',
  'internalTxBytes',
  'internalRxBytes',
];
const SHORT_CHARACTERS = 30;

interface Row {
  names: string[];
  meaning: string;
}

const header = headerFor('the metrics in reports/metrics/');
const counts = Object.fromEntries(Object.entries(POINT_METRICS).filter(([name]) => !(name in RATES)));

/** All that is derived from the metrics' declarations. */
export const files: Files = {
  'reports/metrics/types.generated.ts': `${header}
    export interface Rates ${typeOf(RATES, ALWAYS_STORED)}\n
    export interface Counts ${typeOf(counts, ALWAYS_STORED)}\n
    export interface HostMetrics ${typeOf(HOST_METRICS, ALWAYS_IN_HOSTS)}`,
  'topologies/keys/plot-names.generated.ts': `${header}/** What a figure can have on its y axis. */
    export const PLOT_NAMES = ${JSON.stringify(Object.keys(PLOTS))} as const;`,
  ...pageWith('docs/results.md', { 'result fields': manualTable() }),
};

function midSentence(text: string): string {
  return text.replace(/^[A-Z](?=[a-z])/, (letter) => letter.toLowerCase());
}

function meaningOf({ when, description }: Metric): string {
  return when ? `${when.text}: ${midSentence(description)}` : description;
}

/** Results that were stored before a metric was added lack it, so only those in `required` are not optional. */
function typeOf(metrics: Metrics, required: string[]): string {
  const member = (name: string, isOptional: boolean): string =>
    memberOf(
      name.split('.').at(-1)!,
      metrics[name].isNullable ? 'number | null' : 'number',
      isOptional,
      `${meaningOf(metrics[name])}.`,
    );
  const fields: Record<string, string | Record<string, string>> = objectOf(metrics, (name) => name);
  const members = Object.entries(fields).map(([field, inner]) => {
    const isOptional = !required.map(fieldOf).includes(field);
    if (typeof inner === 'string') return member(field, isOptional);
    const body = Object.values(inner).map((name) => member(name, !isOptional && !required.includes(name)));
    return memberOf(field, `{\n${body.join('')}}`, isOptional);
  });
  return `{\n${members.join('')}}`;
}

function manualTable(): string {
  const quoted = (names: string[]): string => names.map((name) => `\`${name}\``).join(', ');
  const hosts = metricRows(HOST_METRICS).map(({ names, meaning }) => `${quoted(names)}. ${meaning}`);
  const rows = [...metricRows(POINT_METRICS), ...commentRows('Measurement'), ...commentRows('PointResult')];
  const lines = rows.map(({ names, meaning }) => {
    const plots = Object.keys(PLOTS).filter((y) => names.some((name) => fieldOf(name) === PLOTS[y].field));
    const more = names.includes('hosts') ? hosts : [];
    return `| ${quoted(names)} | ${[meaning, ...more].join('<br>')} | ${quoted(plots)} |\n`;
  });
  return `\n| A point's field | Meaning | A figure's \`y\` |\n| --- | --- | --- |\n${lines.join('')}`;
}

/** Neighbours share a row if they have one meaning, or short ones. */
function metricRows(metrics: Metrics): Row[] {
  const rows: (Row & { topic: string })[] = [];
  for (const [name, metric] of Object.entries(metrics)) {
    const { when } = metric;
    const meaning = when?.hasOwnPage ? when.text : meaningOf(metric);
    const topic = meaning.length <= SHORT_CHARACTERS ? 'short' : meaning;
    if (rows.at(-1)?.topic !== topic) rows.push({ names: [], meaning, topic });
    const row = rows.at(-1)!;
    const shown = when?.hasOwnPage ? fieldOf(name) : name;
    if (!row.names.includes(shown)) row.names.push(shown);
    if (row.meaning !== meaning) row.meaning += `; ${midSentence(meaning)}`;
  }
  return rows;
}

/** The fields that are no metrics, from the comments of their interface. One with no comment joins the row before. */
function commentRows(title: string): Row[] {
  const [body] = readFileSync(fullPath('reports/format.ts'), 'utf8').match(
    new RegExp(`(?<=interface ${title} .*\n)[^]*?(?=^})`, 'm'),
  )!;
  return body
    .split('/**')
    .slice(1)
    .map((part) => {
      const [comment, fields] = part.split('*/');
      const meaning = comment
        .replace(/\n +\*?/g, '')
        .trim()
        .replace(/\.$/, '');
      return { names: fields.match(/(?<=^ {2})\w+/gm)!, meaning };
    });
}
