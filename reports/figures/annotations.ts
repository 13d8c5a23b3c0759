import type { Chart, Plugin } from 'chart.js';
import { formatNumber } from '../../common/numbers.ts';
import type { Figure, Mark } from './figures.ts';

// What a figure has that Chart.js does not draw: values, error bars, the simulator's marks and the verdict's stars.

const FLAG = '*';
const INK = '#222';
/** With more bars than these, their values would collide. */
const MOST_LABELLED_BARS = 8;
const MOST_NAMES_A_LABEL = 3;
/** In pixels. */
const CAP = 3;
const CROSS = 3;
const GAP = 3;
const NEAR = 18;
const LINE = 13;

/** The highest value that is drawn for a mark. */
export function topOf({ y, interval = 0, simulatedY = 0 }: Mark): number {
  return Math.max((y || 0) + interval, simulatedY);
}

/** Says what the annotations mean. Empty if there are none to explain. */
export function legendOf({ series, note }: Figure): string {
  const marks = series.flatMap(({ marks }) => marks);
  return [
    note,
    marks.some(({ simulatedY }) => simulatedY !== undefined) && '× simulated',
    marks.some(({ interval }) => interval !== undefined) && 'error bars: 95% interval',
    marks.some(({ flagged }) => flagged) && `${FLAG} flagged: the host may have set the pace`,
  ]
    .filter(Boolean)
    .join('; ');
}

export function annotations({ kind, series, categories, moments = [] }: Figure): Plugin {
  const showsValues = kind === 'bars' && series.flatMap(({ marks }) => marks).length <= MOST_LABELLED_BARS;
  return {
    id: 'annotations',
    afterDatasetsDraw(chart) {
      chart.ctx.save();
      Object.assign(chart.ctx, { font: '11px sans-serif', textAlign: 'center', textBaseline: 'bottom' });
      Object.assign(chart.ctx, { fillStyle: INK, strokeStyle: INK, lineWidth: 1 });
      series.forEach(({ marks }, dataset) =>
        marks.forEach((mark, index) => {
          const { x } = chart.getDatasetMeta(dataset).data[categories ? mark.x : index];
          annotate(chart, mark, x, showsValues);
        }),
      );
      markMoments(chart, moments);
      chart.ctx.restore();
    },
  };
}

/** A dashed line for each, with its name running up beside it. Those that are close together share one label. */
function markMoments({ ctx, scales, chartArea }: Chart, moments: NonNullable<Figure['moments']>): void {
  Object.assign(ctx, { font: '10px sans-serif', textAlign: 'left', textBaseline: 'bottom', lineWidth: 1 });
  ctx.setLineDash([3, 3]);
  const groups: { firstX: number; lastX: number; labels: string[] }[] = [];
  for (const { x: value, label } of moments) {
    const x = scales.x.getPixelForValue(value);
    ctx.beginPath();
    ctx.moveTo(x, chartArea.top);
    ctx.lineTo(x, chartArea.bottom);
    ctx.stroke();
    if (x - (groups.at(-1)?.lastX ?? -Infinity) > LINE + GAP)
      groups.push({ firstX: x, lastX: x, labels: [] });
    groups.at(-1)!.lastX = x;
    groups.at(-1)!.labels.push(label);
  }
  for (const { firstX, lastX, labels } of groups) {
    ctx.save();
    ctx.translate(firstX - LINE < chartArea.left ? lastX + LINE : firstX - GAP, chartArea.bottom - GAP);
    ctx.rotate(-Math.PI / 2);
    ctx.fillText(labels.length > MOST_NAMES_A_LABEL ? `${labels.length} events` : labels.join(', '), 0, 0);
    ctx.restore();
  }
}

function annotate({ ctx, scales }: Chart, mark: Mark, x: number, showsValue: boolean): void {
  const { y, interval, simulatedY, flagged } = mark;
  const pixelOf = (value: number): number =>
    scales.y.getPixelForValue(Math.min(scales.y.max, Math.max(0, value)));
  const line = (fromX: number, fromY: number, toX: number, toY: number): void => {
    ctx.beginPath();
    ctx.moveTo(fromX, fromY);
    ctx.lineTo(toX, toY);
    ctx.stroke();
  };
  if (interval !== undefined) {
    const ends = [pixelOf(y - interval), pixelOf(y + interval)];
    line(x, ends[0], x, ends[1]);
    for (const end of ends) line(x - CAP, end, x + CAP, end);
  }
  if (simulatedY !== undefined) {
    for (const side of [-CROSS, CROSS])
      line(x - CROSS, pixelOf(simulatedY) - side, x + CROSS, pixelOf(simulatedY) + side);
  }
  const value = showsValue ? formatNumber(y, y < 1 ? 2 : y < 100 ? 1 : 0) : '';
  // Above a cross that is far away, it would read as the cross's value.
  const isCrossNear = simulatedY !== undefined && pixelOf(y) - pixelOf(simulatedY) < NEAR;
  const top = isCrossNear ? pixelOf(topOf(mark)) - CROSS : pixelOf(y + (interval ?? 0));
  if (value || flagged) ctx.fillText(value + (flagged ? FLAG : ''), x, top - GAP);
}
