import type { Chart } from 'chart.js';
import type { Figure, Value } from '../figure.ts';
import { INK, line, pixelOn } from './pen.ts';

// The lines across a figure: its baselines and its SLO. Each is named where it is drawn, so none needs a colour.

const BASELINE = { strokeStyle: '#555', lineWidth: 1.2, dash: [] };
const OBJECTIVE = { strokeStyle: INK, lineWidth: 1, dash: [6, 3] };
/** In pixels. */
const TEXT_HEIGHT = 11;
const GAP = 3;
const SIGN_ROOM = 14;
const DIAMOND = 4;
/** Where along its line a label may go, the best first. */
const PLACES = [0, 1, 0.5, 0.25, 0.75, 0.125, 0.875, 0.375, 0.625];

type Spot = { x: number; y: number };
type Box = { left: number; top: number; width: number; height: number };

/** `annotate` draws a baseline's error bar and signs at a place on its line. */
export function drawGuides(chart: Chart, figure: Figure, annotate: (value: Value, x: number) => void): void {
  const { ctx, scales, chartArea: area } = chart;
  const guides = [
    ...(figure.baselines ?? [])
      .filter(({ y }) => !Number.isNaN(y))
      .map((value) => ({ ...BASELINE, label: value.label, x: undefined, y: value.y, value })),
    ...(figure.objectives ?? []).map((objective) => ({ ...OBJECTIVE, ...objective, value: undefined })),
  ];
  if (guides.length === 0) return;
  const inked = inkOf(chart, figure);
  for (const { x, y, dash, strokeStyle, lineWidth } of guides) {
    const [atX, atY] = [pixelOn(scales.x, x ?? 0), pixelOn(scales.y, y ?? 0)];
    const [from, to] =
      x === undefined
        ? [area.left, area.right].map((end) => ({ x: end, y: atY }))
        : [area.top, area.bottom].map((end) => ({ x: atX, y: end }));
    ctx.save();
    Object.assign(ctx, { strokeStyle, lineWidth }).setLineDash(dash);
    line(chart, from.x, from.y, to.x, to.y);
    ctx.restore();
    inked.push(...spotsBetween(from, to));
    if (x !== undefined && y !== undefined) drawDiamond(chart, { x: atX, y: atY });
  }

  for (const { x, y, label, value } of guides) {
    ctx.save();
    Object.assign(ctx, { font: '10px sans-serif', textAlign: 'left', textBaseline: 'top' });
    const room = value ? SIGN_ROOM : 0;
    const length = ctx.measureText(label).width + room;
    const boxes = x === undefined ? alongLevel(chart, y!, length) : alongUpright(chart, x, length);
    const box = clearestOf(chart, boxes, inked);
    const { left, top, width, height } = box;
    // Many times over, as a label had better cross a curve than another label.
    for (let step = 1; step < TEXT_HEIGHT; step++)
      inked.push(
        ...spotsBetween(
          { x: left + step, y: top + step },
          { x: left + width - step, y: top + height - step },
        ),
      );
    ctx.translate(left + room, x === undefined ? top : top + height);
    if (x !== undefined) ctx.rotate(-Math.PI / 2);
    ctx.fillStyle = 'rgba(255, 255, 255, 0.8)';
    ctx.fillRect(-1, 0, length - room + 2, TEXT_HEIGHT);
    ctx.fillStyle = INK;
    ctx.fillText(label, 0, 0);
    ctx.restore();
    if (value) annotate(value, left + room / 2);
  }
}

function drawDiamond({ ctx }: Chart, { x, y }: Spot): void {
  ctx.beginPath();
  ctx.moveTo(x - DIAMOND, y);
  ctx.lineTo(x, y - DIAMOND);
  ctx.lineTo(x + DIAMOND, y);
  ctx.lineTo(x, y + DIAMOND);
  ctx.fill();
}

/** Places for a label above a level line, and below it. */
function alongLevel({ scales, chartArea: area }: Chart, y: number, width: number): Box[] {
  const at = pixelOn(scales.y, y);
  return [at - GAP - TEXT_HEIGHT, at + GAP].flatMap((top) =>
    PLACES.map((share) => {
      const left = area.left + GAP + share * (area.width - 2 * GAP - width);
      return { left, top, width, height: TEXT_HEIGHT };
    }),
  );
}

function alongUpright({ scales, chartArea: area }: Chart, x: number, height: number): Box[] {
  const at = pixelOn(scales.x, x);
  return [at + GAP + 1, at - GAP - 1 - TEXT_HEIGHT].flatMap((left) =>
    PLACES.map((share) => {
      const top = area.top + GAP + share * (area.height - 2 * GAP - height);
      return { left, top, width: TEXT_HEIGHT, height };
    }),
  );
}

/** The first of those in the plot that cover the least ink. */
function clearestOf({ chartArea: area }: Chart, boxes: Box[], inked: Spot[]): Box {
  const costs = boxes.map(({ left, top, width, height }) => {
    const [right, bottom] = [left + width, top + height];
    if (left < area.left || right > area.right || top < area.top || bottom > area.bottom) return Infinity;
    return inked.filter(({ x, y }) => x > left - 2 && x < right + 2 && y > top - 2 && y < bottom + 2).length;
  });
  return boxes[costs.indexOf(Math.min(...costs))];
}

/** Spots on all lines and bars, and above each mark, where its signs go. */
function inkOf(chart: Chart, { series, kind, isCurve }: Figure): Spot[] {
  return series.flatMap((_, dataset) =>
    chart.getDatasetMeta(dataset).data.flatMap((mark, index, marks) => {
      const { x, y } = mark;
      const above = isCurve ? [] : spotsBetween({ x, y: y + GAP }, { x, y: y - SIGN_ROOM });
      if (kind === 'lines') return [...above, ...spotsBetween(marks[index - 1] ?? mark, mark)];
      const { width } = mark as unknown as Box;
      return [-0.5, -0.25, 0, 0.25, 0.5].flatMap((share) =>
        spotsBetween(
          { x: x + share * width, y: y - SIGN_ROOM },
          { x: x + share * width, y: chart.chartArea.bottom },
        ),
      );
    }),
  );
}

/** A pixel apart. None if an end is NaN. */
function spotsBetween(from: Spot, to: Spot): Spot[] {
  const length = Math.ceil(Math.hypot(to.x - from.x, to.y - from.y));
  return Array.from({ length }, (_, step) => ({
    x: from.x + ((to.x - from.x) * step) / length,
    y: from.y + ((to.y - from.y) * step) / length,
  }));
}
