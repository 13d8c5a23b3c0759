import type { ChartConfiguration, ChartDataset, Plugin, PointStyle } from 'chart.js';
import { formatNumber } from '../common/numbers.ts';
import type { Figure, Series } from './figures.ts';

/** Okabe and Ito's colours, which people with any colour vision can tell apart. */
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#d55e00', '#cc79a7', '#56b4e9', '#000000', '#999999'];
const POINT_STYLES: PointStyle[] = ['circle', 'rect', 'triangle', 'rectRot', 'crossRot', 'star', 'cross'];
const DASHES = [[], [7, 4], [2, 3]];
const FLAG = '*';
/** With more marks than these, values above the bars would collide, and so would one tick for each x. */
const [MOST_LABELLED_BARS, MOST_TICKS, MOST_POINTS_DRAWN] = [16, 12, 40];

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
  const anyFlagged = series.some(({ marks }) => marks.some(({ flagged }) => flagged));
  return {
    type: kind === 'bars' ? 'bar' : 'line',
    data: { labels: categories, datasets: series.map((one, index) => datasetOf(one, index, figure)) },
    options: {
      locale: 'en-US',
      color: '#222',
      layout: { padding: { top: 8, right: 16, left: 4, bottom: 4 } },
      scales: {
        x: {
          type: categories ? 'category' : figure.logarithmicX ? 'logarithmic' : 'linear',
          title: { display: figure.xLabel !== '', text: figure.xLabel },
          grid: { display: kind === 'lines' },
          ...(!categories &&
            xs.length <= MOST_TICKS && {
              afterBuildTicks: (axis) => (axis.ticks = xs.map((value) => ({ value }))),
            }),
          ...(!categories && { min: xs[0], max: xs.at(-1) }),
        },
        y: {
          beginAtZero: true,
          grace: '6%',
          title: { display: true, text: figure.yLabel },
          ticks: { includeBounds: false },
          ...percentLimit(figure),
        },
      },
      plugins: {
        legend: { display: series.length > 1, labels: { usePointStyle: kind === 'lines' } },
        subtitle: {
          display: anyFlagged,
          position: 'bottom',
          text: `${FLAG} flagged: the host may have set the pace`,
        },
      },
    },
    plugins: [WHITE_BACKGROUND, markLabels(figure)],
  };
}

/** Keeps an axis of percentages from running on to 120. */
function percentLimit({ yLabel, series }: Figure): { max?: number } {
  return yLabel.endsWith('(%)') && series.some(({ marks }) => marks.some(({ y }) => y > 90))
    ? { max: 108 }
    : {};
}

function datasetOf({ label, marks }: Series, index: number, { categories, kind }: Figure): ChartDataset {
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
    pointRadius: marks.length > MOST_POINTS_DRAWN ? 0 : 4.5,
    maxBarThickness: 90,
    clip: false,
  } as ChartDataset;
}

/** Writes each bar's value above it, and stars what was flagged. */
function markLabels({ kind, series, categories }: Figure): Plugin {
  const showsValues = kind === 'bars' && series.flatMap(({ marks }) => marks).length <= MOST_LABELLED_BARS;
  return {
    id: 'markLabels',
    afterDatasetsDraw(chart) {
      const { ctx } = chart;
      ctx.save();
      Object.assign(ctx, {
        font: '12px sans-serif',
        fillStyle: '#222',
        textAlign: 'center',
        textBaseline: 'bottom',
      });
      series.forEach(({ marks }, dataset) =>
        marks.forEach((mark, index) => {
          const { x, y } = chart.getDatasetMeta(dataset).data[categories ? mark.x : index];
          const value = showsValues ? formatNumber(mark.y, mark.y < 1 ? 2 : mark.y < 100 ? 1 : 0) : '';
          ctx.fillText(value + (mark.flagged ? FLAG : ''), x, y - 3);
        }),
      );
      ctx.restore();
    },
  };
}
