import type { ChartConfiguration, ChartDataset, Plugin, PointStyle, Scale } from 'chart.js';
import { wrapped } from '../../../common/text.ts';
import { withSigns } from '../../metrics/signs.ts';
import { extentOf, type Figure, type Series, valuesOf, xsOf } from '../figure.ts';
import { annotations, headroomOf, legendOf, topOf } from './annotations.ts';
import { HATCHING } from './hatching.ts';
import { logAxesOf, type LogAxis, tickLabel } from '../log-axis.ts';

/** Okabe and Ito's colours, which people with any colour vision can tell apart. */
const COLOURS = ['#0072b2', '#e69f00', '#009e73', '#d55e00', '#cc79a7', '#000000', '#56b4e9', '#999999'];
/** None may look like the star of a flagged point, or the cross of a simulated value. */
const POINT_STYLES: PointStyle[] = ['circle', 'rect', 'triangle', 'rectRot'];
/** With the marks, these tell series apart in grey. */
const DASHES = [[], [7, 3], [2, 2], [9, 3, 2, 3], [13, 4], [4, 3], [5, 2, 1, 2, 1, 2]];
/** With more marks than these, one tick for each x would collide, and so would the marks. */
const MOST_TICKS = 12;
const MOST_POINTS_DRAWN = 40;

/** In pixels. A figure grows from the height of its plot by that of its legend and its notes. */
export const WIDTH = 400;
export const FONT_SIZE = 12;
const PLOT_HEIGHT = 250;
/** About what is left of that between the axis's ends. */
const Y_AXIS_PIXELS = 190;
const SMALL_FONT_SIZE = 10;
const LINE_HEIGHT = 13;
const LEGEND = { boxWidth: 26, boxHeight: 8, padding: 6 };
/** Of a character, as a share of the font's size. */
const CHARACTER_WIDTH = 0.6;
const AXIS_CHARACTERS = 40;
const Y_LABEL_CHARACTERS = 29;
const X_LABEL_CHARACTERS = 50;
const NOTE_CHARACTERS = 66;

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

export function heightOf(figure: Figure): number {
  const fontSize = legendFontSizeOf(figure);
  let [rows, leftPixels] = [0, 0];
  for (const { label } of hasLegend(figure) ? figure.series : []) {
    const pixels = LEGEND.boxWidth + 2 * LEGEND.padding + CHARACTER_WIDTH * fontSize * label.length;
    if (pixels > leftPixels) [rows, leftPixels] = [rows + 1, WIDTH];
    leftPixels -= pixels;
  }
  const categoryLines = Math.max(1, ...(categoriesOf(figure) ?? []).map(({ length }) => length)) - 1;
  return (
    PLOT_HEIGHT + rows * (fontSize + LEGEND.padding) + LINE_HEIGHT * (notesOf(figure).length + categoryLines)
  );
}

function hasLegend({ series, baselines = [] }: Figure): boolean {
  return series.length > 1 || (baselines.length > 0 && series[0].label !== '');
}

/** A legend's entry cannot be broken, so the longest sets the size. */
function legendFontSizeOf({ series }: Figure): number {
  const longest = Math.max(...series.map(({ label }) => label.length));
  return Math.min(
    SMALL_FONT_SIZE + 1,
    Math.floor((WIDTH - 2 * LEGEND.boxWidth) / (CHARACTER_WIDTH * longest)),
  );
}

function notesOf(figure: Figure): string[] {
  const lines: string[] = [];
  // An entry is broken only if it is longer than a line.
  for (const entry of legendOf(figure)) {
    if (lines.length > 0 && `${lines.at(-1)}; ${entry}`.length <= NOTE_CHARACTERS)
      lines.push(`${lines.pop()}; ${entry}`);
    else lines.push(...wrapped(entry, NOTE_CHARACTERS));
  }
  return lines;
}

function categoriesOf({ categories }: Figure): string[][] | undefined {
  return categories?.map((text) => wrapped(text, Math.max(12, X_LABEL_CHARACTERS / categories.length - 2)));
}

/** How Chart.js should draw a figure. */
export function chartOf(figure: Figure): ChartConfiguration {
  const { kind, series, categories } = figure;
  const logAxes = logAxesOf(figure);
  const notes = notesOf(figure);
  return {
    type: kind === 'bars' ? 'bar' : 'line',
    data: {
      labels: categoriesOf(figure),
      datasets: series.map((one, index) => datasetOf(onAxes(one, logAxes), index, figure)),
    },
    options: {
      locale: 'en-US',
      color: '#222',
      layout: { padding: { top: 8, right: 16, left: 4, bottom: 4 } },
      scales: {
        x: {
          title: { display: figure.xLabel !== '', text: wrapped(figure.xLabel, X_LABEL_CHARACTERS) },
          grid: { display: kind === 'lines' },
          ...(categories
            ? { type: 'category', ticks: { autoSkip: false } }
            : logAxes.x
              ? logX(figure, logAxes.x)
              : linearX(figure)),
        },
        y: {
          title: { display: true, text: wrapped(figure.yLabel, Y_LABEL_CHARACTERS) },
          ...(logAxes.y ? logY(figure, logAxes.y) : linearY(figure)),
        },
      },
      plugins: {
        legend: {
          display: hasLegend(figure),
          maxHeight: Infinity,
          labels: {
            ...LEGEND,
            font: { size: legendFontSizeOf(figure) },
            ...(kind === 'lines' && lineLegend(figure)),
          },
        },
        subtitle: {
          display: notes.length > 0,
          position: 'bottom',
          text: notes,
          font: { size: SMALL_FONT_SIZE },
        },
      },
    },
    plugins: [WHITE_BACKGROUND, ...(kind === 'bars' ? [HATCHING] : []), annotations(figure)],
  };
}

function linearX(figure: Figure): object {
  const { isCurve, xFrom, moments } = figure;
  const xs = extentOf(figure);
  return {
    type: 'linear',
    ticks: {
      autoSkip: true,
      maxRotation: 0,
      format: { minimumFractionDigits: 0, maximumFractionDigits: 6 },
      // A distribution ends at no round number.
      includeBounds: !(isCurve && figure.xScale),
    },
    ...(!isCurve && xs.length <= MOST_TICKS && ticksAt(spreadOut(xs, Number, String))),
    min: isCurve ? (xFrom ?? 0) : xs[0],
    max: moments && !xFrom ? Number(xs.at(-1)!.toPrecision(3)) : xs.at(-1),
  };
}

function linearY(figure: Figure): object {
  const top = highestOf(figure);
  const most = Math.max(...valuesOf(figure).map(({ y }) => y || 0));
  return {
    beginAtZero: true,
    grace: '6%',
    suggestedMax: top * Math.max(1.04, 1 / (1 - headroomOf(figure) / Y_AXIS_PIXELS) - 0.06),
    ticks: { includeBounds: false },
    // Keeps an axis of percentages from running on to 120.
    ...(figure.yLabel.endsWith('(%)') && most > 90 && most <= 100 && { max: 108 }),
  };
}

function logX(figure: Figure, axis: LogAxis): object {
  const xs = xsOf(figure).map((x) => Math.max(x, axis.min));
  const ticks = !figure.isCurve && (xs.length <= MOST_TICKS || axis.ticks.length < 2) ? xs : axis.ticks;
  return logScale({ ...axis, ticks: spreadOut(ticks, Math.log, (x) => tickLabel(x, axis)) });
}

function logY(figure: Figure, axis: LogAxis): object {
  const share = Math.max(0.04, headroomOf(figure) / Y_AXIS_PIXELS);
  const top = axis.min * (highestOf(figure) / axis.min) ** (1 / (1 - share));
  return logScale({ ...axis, max: Math.max(axis.max, top) });
}

function logScale(axis: LogAxis): object {
  return {
    type: 'logarithmic',
    min: axis.min,
    max: axis.max,
    ticks: { autoSkip: false, maxRotation: 0, callback: (value: number) => tickLabel(value, axis) },
    ...ticksAt(axis.ticks),
  };
}

function ticksAt(values: number[]): object {
  return { afterBuildTicks: (axis: Scale) => (axis.ticks = values.map((value) => ({ value }))) };
}

function highestOf(figure: Figure): number {
  return Math.max(...valuesOf(figure).map(topOf), ...(figure.objectives ?? []).map(({ y = 0 }) => y));
}

/** Chart.js would leave out what a log axis has no place for. */
function onAxes(series: Series, { x, y }: { x?: LogAxis; y?: LogAxis }): Series {
  const marks = series.marks.map((mark) => ({
    x: Math.max(mark.x, x?.min ?? -Infinity),
    y: Math.max(mark.y, y?.min ?? -Infinity),
  }));
  return { ...series, marks };
}

/** Shows each series' mark, or its dashes if it has no marks. */
function lineLegend({ isCurve, series }: Figure): { usePointStyle: boolean } | { boxHeight: number } {
  return isCurve || series[0].marks.length > MOST_POINTS_DRAWN ? { boxHeight: 0 } : { usePointStyle: true };
}

/** Leaves out the values whose labels would run into the one before. */
function spreadOut(xs: number[], placeOf: (x: number) => number, textOf: (x: number) => string): number[] {
  const kept = [xs[0]];
  const perCharacter = (placeOf(xs.at(-1)!) - placeOf(xs[0])) / AXIS_CHARACTERS;
  for (const x of xs) {
    const characters = 0.5 + (textOf(x) + textOf(kept.at(-1)!)).length / 2;
    if (placeOf(x) - placeOf(kept.at(-1)!) > perCharacter * characters) kept.push(x);
  }
  return kept;
}

function datasetOf(
  { label, marks, flagged }: Series,
  index: number,
  { categories, kind, isCurve, moments }: Figure,
): ChartDataset {
  const colour = COLOURS[index % COLOURS.length];
  // Beyond the last style, marks are hollow, and large enough to show around another.
  const isHollow = Math.floor(index / POINT_STYLES.length) % 2 === 1;
  return {
    label: withSigns(label, { flagged }),
    data: categories
      ? categories.map((_, x) => marks.find((mark) => mark.x === x)?.y ?? null)
      : marks.map(({ x, y }) => ({ x, y })),
    backgroundColor: kind === 'bars' ? `${colour}b0` : isHollow ? 'white' : colour,
    borderColor: colour,
    borderWidth: kind === 'lines' ? 1.6 : 1,
    borderDash: kind === 'lines' ? DASHES[index % DASHES.length] : [],
    pointStyle: POINT_STYLES[index % POINT_STYLES.length],
    pointRadius: isCurve || marks.length > MOST_POINTS_DRAWN ? 0 : isHollow ? 5 : 3.5,
    // At 0, Chart.js merges the marks within a pixel, and a steep curve gets steps.
    // This is too little to bend a line at all, because Cairo leaves gaps in one that is bent very slightly.
    tension: moments ? 0 : 1e-12,
    borderJoinStyle: 'round',
    maxBarThickness: 90,
    clip: false,
  } as ChartDataset;
}
