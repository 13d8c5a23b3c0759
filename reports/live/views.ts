import { formatNumber } from '../../common/numbers.ts';
import type { LiveUpdate, MonitorReport, NodeUpdate } from '../../cluster/counters/monitoring.ts';
import { diagramOf } from '../figures/diagram.ts';
import type { Figure } from '../figures/figures.ts';
import { markup } from '../pages/markup.ts';
import { monitorFigures } from '../pages/monitoring.ts';
import { monitorSummary, table, warningBox } from '../pages/page-parts.ts';
import { tableOf } from '../tables/summary.ts';
import type { Topology } from '../../topologies/topology.ts';
import { NODE_COLUMNS } from './node-columns.ts';

/** So many updates, and so many changes of state, are shown. */
const [GLIMPSES_KEPT, STATES_SHOWN] = [300, 6];
/** More lines in one figure could not be told apart. */
const MOST_NODES_DRAWN = 16;

/** All that the live page shows. */
export interface View {
  status: string;
  /** HTML. */
  summary: string;
  figures: Figure[];
  hasEnded: boolean;
}

type Content = Pick<View, 'summary' | 'figures'>;

export function monitorView(report: MonitorReport): Content {
  const summary = monitorSummary({ ...report, states: report.states.slice(-STATES_SHOWN) });
  return {
    summary: markup`${warningBox(report.packets > 0 ? report.warnings : [])}${summary}`.text,
    figures: monitorFigures(report),
  };
}

/** Gives the view of a run, from its updates so far. */
export class RunView {
  private updates: LiveUpdate[] = [];

  add(update: LiveUpdate, topology: Topology): Content {
    const { monitor, nodes, seconds } = update;
    const earlier = update.isFirst ? [] : this.updates.slice(1 - GLIMPSES_KEPT);
    this.updates = [...earlier, { ...update, monitor: undefined }];
    const watched = monitor && monitorView(monitor);
    const own = markup`<div class="beside">${diagramOf(topology)}<div><p>At ${formatNumber(seconds, 1)} s of emulated time:</p>${table(tableOf(nodes, NODE_COLUMNS, 1))}</div></div>`;
    return {
      summary: own.text + (watched?.summary ?? ''),
      figures: [...this.figures(), ...(watched?.figures ?? [])],
    };
  }

  private figures(): Figure[] {
    const { updates } = this;
    if (updates.length < 2) return [];
    type Line = [label: string, value: (update: LiveUpdate) => number | undefined];
    const figure = (title: string, unit: string, lines: Line[]): Figure => ({
      ...{
        name: title,
        title,
        kind: 'lines',
        isCurve: true,
        moments: [],
        xLabel: 'Time (s)',
        yLabel: `${title} (${unit})`,
      },
      xFrom: updates[0].isFirst ? 0 : Math.floor(updates[0].seconds),
      series: lines
        .filter(([, value]) => updates.some((update) => value(update) !== undefined))
        .slice(0, MOST_NODES_DRAWN)
        .map(([label, value]) => ({
          label,
          marks: updates.map((one) => ({ x: one.seconds, y: value(one) ?? NaN })),
        })),
    });
    const byNode = (value: (node: NodeUpdate) => number | undefined): Line[] =>
      updates[0].nodes.map(({ name }, at) => [name, ({ nodes }) => value(nodes[at])]);
    return [
      figure('Throughput', 'requests/s', [
        ['answered', (one) => one.throughput],
        ['failed', (one) => one.errorRate],
      ]),
      figure(
        'Load',
        'connections',
        byNode(({ load }) => load),
      ),
      figure(
        'Cache hit ratio',
        '%',
        byNode(({ hitRatio }) => hitRatio && 100 * hitRatio),
      ),
      figure(
        'Queued',
        'requests',
        byNode(({ cpuQueue = 0, diskQueue = 0, waiting = 0 }) => cpuQueue + diskQueue + waiting),
      ),
    ].filter(({ series }) => series.length > 0);
  }
}
