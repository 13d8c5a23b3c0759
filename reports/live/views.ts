import { formatNumber } from '../../common/numbers.ts';
import type { LiveUpdate, MonitorReport, NodeUpdate } from '../../cluster/counters/monitoring.ts';
import { diagramOf } from '../figures/diagram.ts';
import type { Figure, Series } from '../figures/figures.ts';
import { timeFigure } from '../figures/time-figure.ts';
import { markup } from '../pages/markup.ts';
import { monitorFigures } from '../pages/monitoring.ts';
import { monitorSummary, table, warningBox } from '../pages/page-parts.ts';
import { tableOf } from '../tables/summary.ts';
import type { Topology } from '../../topologies/topology.ts';
import { NODE_COLUMNS } from './node-columns.ts';

const UPDATES_SHOWN = 300;
const STATES_SHOWN = 6;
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
    const earlier = update.isFirst ? [] : this.updates.slice(1 - UPDATES_SHOWN);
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
    const line = (label: string, value: (update: LiveUpdate) => number | undefined): Series => ({
      label,
      marks: updates.map((update) => ({ x: update.seconds, y: value(update) ?? NaN })),
    });
    const byNode = (value: (node: NodeUpdate) => number | undefined): Series[] =>
      updates[0].nodes.map(({ name }, at) => line(name, ({ nodes }) => value(nodes[at])));
    const xFrom = updates[0].isFirst ? 0 : Math.floor(updates[0].seconds);
    const figure = (title: string, unit: string, lines: Series[]): Figure => {
      const known = lines.filter(({ marks }) => marks.some(({ y }) => !Number.isNaN(y)));
      return { ...timeFigure(title, title, unit, known.slice(0, MOST_NODES_DRAWN)), moments: [], xFrom };
    };
    const rates = [line('answered', (one) => one.throughput), line('failed', (one) => one.errorRate)];
    const loads = byNode(({ load }) => load);
    const hits = byNode(({ hitRatio }) => hitRatio && 100 * hitRatio);
    const queues = byNode(({ cpuQueue = 0, diskQueue = 0, waiting = 0 }) => cpuQueue + diskQueue + waiting);
    return [
      figure('Throughput', 'requests/s', rates),
      figure('Load', 'connections', loads),
      figure('Cache hit ratio', '%', hits),
      figure('Queued', 'requests', queues),
    ].filter(({ series }) => series.length > 0);
  }
}
