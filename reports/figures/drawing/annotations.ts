import type { Chart, Plugin } from 'chart.js';
import { formatNumber } from '../../../common/numbers.ts';
import { FEWEST_BEYOND, SIGNS, withSigns } from '../../metrics/signs.ts';
import { type Figure, type Value, valuesOf } from '../figure.ts';
import { drawGuides } from './guides.ts';
import { logAxesOf } from '../log-axis.ts';
import { INK, line, pixelOn } from './pen.ts';

// What a figure has that Chart.js does not draw: values, error bars, the simulator's marks and the signs of doubt.

/** With more bars than these, their values would collide. */
const MOST_LABELLED_BARS = 8;
const MOST_NAMES_A_LABEL = 3;
/** In pixels. */
const ARROW = 15;
const CAP = 3;
const CROSS = 3;
const GAP = 3;
const NEAR = 18;
const LINE = 13;

/** The highest value that is drawn for a mark. */
export function topOf({ y, interval = 0, simulatedY = 0 }: Value): number {
  return Math.max((y || 0) + interval, simulatedY);
}

/** The pixels that arrows and signs need above the highest mark. */
export function headroomOf(figure: Figure): number {
  const values = valuesOf(figure);
  const hasArrows = values.some((value) => value.isLowerBound || value.isSimulatedLowerBound);
  const hasText = showsValues(figure) || values.some(({ flagged, isRough }) => flagged || isRough);
  return (hasArrows ? ARROW + GAP : 0) + (hasText ? LINE + GAP : 0);
}

/** Says what the annotations mean. Empty if there are none to explain. */
export function legendOf(figure: Figure): string[] {
  const { note, series, objectives = [] } = figure;
  const values = valuesOf(figure);
  const isFlagged = [...values, ...series].some(({ flagged }) => flagged);
  return [
    ...(note?.split('; ') ?? []),
    values.some(({ simulatedY }) => simulatedY !== undefined) && '× simulated',
    values.some(({ interval }) => interval !== undefined) && 'error bars: 95% interval',
    values.some((value) => value.isLowerBound || value.isSimulatedLowerBound) &&
      '↑ lower bound: some requests got no answer',
    isFlagged && `${SIGNS.flagged} flagged: the host may have set the pace`,
    values.some(({ isRough }) => isRough) && `${SIGNS.isRough} under ${FEWEST_BEYOND} requests lie beyond it`,
    objectives.some(({ x, y }) => x !== undefined && y !== undefined) && "◆ the SLO's percentile",
    Object.values(logAxesOf(figure)).some((axis) => axis?.hasZero) && '0 is off the log scale',
  ].flatMap((entry) => entry || []);
}

function showsValues({ kind, series }: Figure): boolean {
  return kind === 'bars' && series.flatMap(({ marks }) => marks).length <= MOST_LABELLED_BARS;
}

export function annotations(figure: Figure): Plugin {
  const { series, categories, moments = [] } = figure;
  const showsValue = showsValues(figure);
  return {
    id: 'annotations',
    afterDatasetsDraw(chart) {
      chart.ctx.save();
      Object.assign(chart.ctx, { font: '11px sans-serif', textAlign: 'center', textBaseline: 'bottom' });
      Object.assign(chart.ctx, { fillStyle: INK, strokeStyle: INK, lineWidth: 1 });
      drawGuides(chart, figure, (value, x) => annotate(chart, value, x, false));
      series.forEach(({ marks }, dataset) =>
        marks.forEach((mark, index) => {
          const { x } = chart.getDatasetMeta(dataset).data[categories ? mark.x : index];
          annotate(chart, mark, x, showsValue);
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

function annotate(chart: Chart, value: Value, x: number, showsValue: boolean): void {
  const { y, interval, simulatedY, isLowerBound, isSimulatedLowerBound } = value;
  if (Number.isNaN(y)) return;
  const pixelOf = (at: number): number => pixelOn(chart.scales.y, at);
  if (interval !== undefined) {
    line(chart, x, pixelOf(y - interval), x, pixelOf(y + interval));
    // A bar that runs off the axis has no cap there.
    for (const end of [y - interval, y + interval].filter((end) => end >= chart.scales.y.min))
      line(chart, x - CAP, pixelOf(end), x + CAP, pixelOf(end));
  }
  if (simulatedY !== undefined) {
    for (const side of [-CROSS, CROSS])
      line(chart, x - CROSS, pixelOf(simulatedY) - side, x + CROSS, pixelOf(simulatedY) + side);
    if (isSimulatedLowerBound) drawArrow(chart, x, pixelOf(simulatedY));
  }
  let top = pixelOf(y + (interval ?? 0));
  if (isLowerBound) {
    drawArrow(chart, x, top);
    top -= ARROW;
  }
  // Above a cross that is far away, it would read as the cross's value.
  if (simulatedY !== undefined && top - pixelOf(simulatedY) < NEAR)
    top = Math.min(top, pixelOf(simulatedY) - (isSimulatedLowerBound ? ARROW : CROSS));
  const number = showsValue ? formatNumber(y, y < 1 ? 2 : y < 100 ? 1 : 0) : '';
  const text = withSigns(number, { ...value, isLowerBound: isLowerBound && showsValue });
  if (text) chart.ctx.fillText(text, x, top - GAP);
}

function drawArrow(chart: Chart, x: number, fromY: number): void {
  const tip = fromY - ARROW;
  line(chart, x, fromY, x, tip);
  for (const side of [-CAP, CAP]) line(chart, x, tip, x + side, tip + 1.6 * CAP);
}
