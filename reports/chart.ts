import type { ChartConfiguration, ChartDataset, Plugin, PointStyle } from 'chart.js';
import type { Figure, Series } from './figures.ts';
import { annotations, legendOf, topOf } from './annotations.ts';

/** Okabe and Ito's colours, which people with any colour vision can tell apart. */
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#d55e00', '#cc79a7', '#56b4e9', '#000000', '#999999'];
/** None may look like the star of a flagged point, or the cross of a simulated value. */
const POINT_STYLES: PointStyle[] = ['circle', 'rect', 'triangle', 'rectRot', 'rectRounded'];
const DASHES = [[], [7, 4], [2, 3]];
/** With more marks than these, one tick for each x would collide, and so would the marks. */
const [MOST_TICKS, MOST_POINTS_DRAWN] = [12, 40];

const MOST_SERIES_IN_LARGE_TYPE = 5;
const SMALL_LEGEND = { font: { size: 9 }, boxWidth: 9, boxHeight: 7, padding: 5 };

/** Painted first. The library's own option paints it underneath afterwards, which turns an SVG into a bitmap. */
const WHITE_BACKGROUND: Plugin = {
  id: 'whiteBackground',
  beforeDraw({ ctx, width, height }) {
    ctx.save();
    ctx.fillStyle = 'white';
    ctx.fillRect(0, 0, width, height);
    ctx.restore();
  },
};

/** How Chart.js should draw a figure. */
export function chartOf(figure: Figure): ChartConfiguration {
  const { kind, series, categories } = figure;
  const xs = [...new Set(series.flatMap(({ marks }) => marks.map(({ x }) => x)))].sort((a, b) => a - b);
  const legend = legendOf(figure);
  return {
    type: kind === 'bars' ? 'bar' : 'line',
    data: { labels: categories, datasets: series.map((one, index) => datasetOf(one, index, figure)) },
    options: {
      locale: 'en-US',
      color: '#222',
      layout: { padding: { top: 8, right: 16, left: 4, bottom: 4 } },
      scales: {
        x: {
          type: categories ? 'category' : 'linear',
          title: { display: figure.xLabel !== '', text: figure.xLabel },
          grid: { display: kind === 'lines' },
          ...(!categories &&
            !figure.isCurve &&
            xs.length <= MOST_TICKS && {
              afterBuildTicks: (axis) => (axis.ticks = spreadOut(xs).map((value) => ({ value }))),
            }),
          ...(!categories && {
            min: figure.isCurve ? (figure.xFrom ?? 0) : xs[0],
            max: figure.moments && !figure.xFrom ? Number(xs.at(-1)!.toPrecision(3)) : xs.at(-1),
          }),
        },
        y: {
          beginAtZero: true,
          grace: '6%',
          suggestedMax: 1.04 * Math.max(...series.flatMap(({ marks }) => marks.map(topOf))),
          title: { display: true, text: figure.yLabel },
          ticks: { includeBounds: false },
          ...percentLimit(figure),
        },
      },
      plugins: {
        legend: {
          display: series.length > 1,
          labels: {
            usePointStyle: kind === 'lines',
            ...(series.length > MOST_SERIES_IN_LARGE_TYPE && SMALL_LEGEND),
          },
        },
        subtitle: { display: legend !== '', position: 'bottom', text: legend },
      },
    },
    plugins: [WHITE_BACKGROUND, annotations(figure)],
  };
}

/** Leaves out the values whose labels would run into the one before. */
function spreadOut(xs: number[]): number[] {
  const kept = [xs[0]];
  for (const x of xs) if (x - kept.at(-1)! > (xs.at(-1)! - xs[0]) / 30) kept.push(x);
  return kept;
}

/** Keeps an axis of percentages from running on to 120. */
function percentLimit({ yLabel, series }: Figure): { max?: number } {
  return yLabel.endsWith('(%)') && series.some(({ marks }) => marks.some(({ y }) => y > 90))
    ? { max: 108 }
    : {};
}

function datasetOf(
  { label, marks }: Series,
  index: number,
  { categories, kind, isCurve, moments }: Figure,
): ChartDataset {
  const colour = COLOURS[index % COLOURS.length];
  return {
    label,
    data: categories
      ? categories.map((_, x) => marks.find((mark) => mark.x === x)?.y ?? null)
      : marks.map(({ x, y }) => ({ x, y })),
    backgroundColor: colour,
    borderColor: colour,
    borderWidth: kind === 'lines' ? 2 : 0,
    borderDash: DASHES[index % DASHES.length],
    pointStyle: POINT_STYLES[index % POINT_STYLES.length],
    pointRadius: isCurve || marks.length > MOST_POINTS_DRAWN ? 0 : 4.5,
    // At 0, Chart.js merges the marks within a pixel, and a steep curve gets steps. Above 0, Cairo loses a timeline's sharp turns.
    tension: moments ? 0 : 0.0001,
    borderJoinStyle: 'round',
    maxBarThickness: 90,
    clip: false,
  } as ChartDataset;
}
