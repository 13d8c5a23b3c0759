import type { BarElement, Chart, Plugin } from 'chart.js';

/** The slopes of each series' lines, so that bars can be told apart in grey. Null is upright. */
const SLOPES: (number | null)[][] = [[], [1], [-1], [1, -1], [0], [0, null], [null]];
const SPACING = 6;

/** Drawn as lines, as a pattern would turn a vector figure into a bitmap. */
export const HATCHING: Plugin = {
  id: 'hatching',
  afterDatasetDraw(chart, { index, meta }) {
    for (const { x, y, base, width } of meta.data as unknown as (BarElement & {
      base: number;
      width: number;
    })[])
      if (y < base) hatch(chart, index, [x - width / 2, y, width, base - y]);
  },
  afterDraw(chart) {
    if (!chart.options.plugins!.legend!.display) return;
    const { boxWidth, boxHeight } = chart.options.plugins!.legend!.labels!;
    const { legendHitBoxes } = chart.legend as unknown as { legendHitBoxes: DOMRectLike[] };
    legendHitBoxes.forEach(({ left, top, height }, index) =>
      hatch(chart, index, [left, top + (height - boxHeight!) / 2, boxWidth!, boxHeight!]),
    );
  },
};

type DOMRectLike = Record<'left' | 'top' | 'height', number>;

function hatch({ ctx }: Chart, series: number, [left, top, width, height]: number[]): void {
  ctx.save();
  ctx.beginPath();
  ctx.rect(left, top, width, height);
  ctx.clip();
  ctx.beginPath();
  for (const slope of SLOPES[series % SLOPES.length]) {
    for (
      let offset = SPACING / 2 - SPACING * Math.ceil(width / SPACING);
      offset < width + height;
      offset += SPACING
    ) {
      ctx.moveTo(slope === null ? left + offset : left, slope === null ? top : top + offset);
      ctx.lineTo(
        slope === null ? left + offset : left + width,
        slope === null ? top + height : top + offset - slope * width,
      );
    }
  }
  Object.assign(ctx, { strokeStyle: '#222', lineWidth: 0.7 });
  ctx.stroke();
  ctx.restore();
}
