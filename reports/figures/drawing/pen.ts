import type { Chart, Scale } from 'chart.js';

export const INK = '#222';

export function line({ ctx }: Chart, fromX: number, fromY: number, toX: number, toY: number): void {
  ctx.beginPath();
  ctx.moveTo(fromX, fromY);
  ctx.lineTo(toX, toY);
  ctx.stroke();
}

/** A value beyond the axis is put at its end. */
export function pixelOn(axis: Scale, value: number): number {
  return axis.getPixelForValue(Math.min(axis.max, Math.max(axis.min, value)));
}
