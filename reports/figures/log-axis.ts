import { formatNumber } from '../../common/numbers.ts';
import { extentOf, type Figure, valuesOf } from './figure.ts';

/** Over more powers of ten than these, only they get ticks. */
const MOST_FINE_DECADES = 2.5;
const MOST_TICKS = 8;
/** The place of 0 is this share of the axis's length before its start. */
const ZERO_GAP = 0.14;

export interface LogAxis {
  min: number;
  max: number;
  ticks: number[];
  /** Whether `min` stands for 0, which has no place of its own on a log scale. */
  hasZero: boolean;
}

/** Undefined where an axis is linear. */
export function logAxesOf(figure: Figure): { x?: LogAxis; y?: LogAxis } {
  const { xScale, yScale, objectives = [], isCurve, kind } = figure;
  const ys = [
    // A curve falls to the axis at 0, which needs no place there.
    ...valuesOf(figure)
      .filter(({ y }) => !isCurve || y > 0)
      .flatMap(({ y, simulatedY = y, interval = 0 }) => [
        y,
        simulatedY,
        y + interval,
        y > interval ? y - interval : y,
      ]),
    ...objectives.flatMap(({ y }) => y ?? []),
  ];
  const isFlatAtZero = isCurve && figure.series.some(({ marks }) => marks.every(({ y }) => y === 0));
  return {
    x: xScale === 'log' ? axisOf(extentOf(figure), !isCurve) : undefined,
    y:
      yScale === 'log'
        ? axisOf([...ys, ...(isFlatAtZero ? [0] : [])], false, kind === 'bars' || isCurve)
        : undefined,
  };
}

/** From and to 1, 2 or 5 times a power of ten, around the values that are over 0. */
export function logRange(values: number[]): [from: number, to: number] {
  const [least, most] = positiveRange(values);
  const steps = stepsAround(least, most);
  const from = steps.findLast((step) => step <= least)!;
  return [from, steps.find((step) => step >= most && step > from)!];
}

export function tickLabel(value: number, { min, hasZero }: LogAxis): string {
  if (hasZero && value === min) return '0';
  return value >= 1000 ? formatNumber(value) : String(Number(value.toPrecision(6)));
}

/** A tight axis ends at its values. With room below, the least of them shows as more than the axis itself. */
function axisOf(values: number[], isTight: boolean, hasRoomBelow = false): LogAxis {
  const [least, most] = positiveRange(values);
  const [from, max] =
    isTight && least < most ? [least, most] : logRange([hasRoomBelow ? least / 1.5 : least, most]);
  const decades = Math.log10(max / from);
  const stride = Math.ceil(decades / MOST_TICKS);
  const ticks = stepsAround(from, max).filter(
    (step) =>
      step >= from && step <= max && (decades <= MOST_FINE_DECADES || Math.log10(step) % stride === 0),
  );
  const hasZero = values.some((value) => value <= 0);
  const min = hasZero ? from / 10 ** (ZERO_GAP * decades) : from;
  return { min, max, ticks: hasZero ? [min, ...ticks] : ticks, hasZero };
}

function positiveRange(values: number[]): [number, number] {
  const positive = values.filter((value) => value > 0).sort((a, b) => a - b);
  return [positive[0] ?? 1, positive.at(-1) ?? 1];
}

function stepsAround(least: number, most: number): number[] {
  const steps = [];
  for (let power = Math.floor(Math.log10(least)) - 1; power <= Math.log10(most) + 1; power++)
    steps.push(...[1, 2, 5].map((digit) => Number(`${digit}e${power}`)));
  return steps;
}
