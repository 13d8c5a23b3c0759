import { formatBytes, formatNumber, formatPercent, KB } from '../../common/numbers.ts';

interface Unit {
  /** For a table's cell. */
  format: (value: number) => string;
  /** Present if figures use another unit. Values are multiplied by `scale`. */
  axis?: { label: string; scale: number };
  /** The largest value, unless a metric says otherwise. */
  most?: number;
}

const declared = {
  count: { format: formatNumber },
  ratio: { format: formatPercent, axis: { label: '%', scale: 100 }, most: 1 },
  factor: { format: String },
  times: { format: (times) => formatNumber(times, 2) },
  s: { format: (seconds) => formatNumber(seconds, 2) },
  ms: { format: (ms) => formatNumber(ms, ms < 10 ? 2 : ms < 100 ? 1 : 0) },
  bytes: { format: formatBytes },
  'requests/s': { format: (rate) => formatNumber(rate, rate < 100 ? 1 : 0) },
  'ms/request': { format: (ms) => formatNumber(ms, 3) },
  'messages/request': { format: (messages) => formatNumber(messages, 2) },
  'bytes/request': {
    format: (bytes) => formatBytes(Math.round(bytes)),
    axis: { label: 'KB/request', scale: 1 / KB },
  },
} satisfies Record<string, Unit>;

export type UnitName = keyof typeof declared;
export const UNITS: Record<UnitName, Unit> = declared;
