import { z } from 'zod';
import {
  count,
  depending,
  type Field,
  flag,
  isMapping,
  quantity,
  refuserIn,
  section,
  text,
} from './fields.ts';
import type { Capture, MonitorSpec, Processes } from '../topology.ts';
import { BYTES, MILLISECONDS } from './units.ts';

// The keys for watching packets, and for the limits that the monitor is meant to find.

export const ALL_NICS = 'all';
/** Apache's own limit is higher, but each is a real process on this machine. */
const MOST_PROCESSES = 2000;

const nics = depending<string[]>(['', [], true], (value) => {
  if (typeof value === 'boolean') return flag().transform((isOn) => (isOn ? [ALL_NICS] : []));
  return Array.isArray(value) ? z.array(text()) : text().transform((name) => [name]);
});

const captureSection = section({
  nics,
  snaplen: quantity(BYTES, '64B', '256KB').prefault('256KB'),
  largest: quantity(BYTES, '1KB', '1000GB').prefault('1GB'),
}).transform(({ nics, snaplen, largest }) => ({
  nics,
  snapBytes: Math.floor(snaplen),
  largestBytes: largest,
}));

/** The `capture` key. */
export const capture: Field<Capture> = depending<Capture>([{}, ''], (value) =>
  isMapping(value) ? captureSection : nics.transform((names) => captureSection.parse({ nics: names })),
);

export const monitorInterval = quantity(MILLISECONDS, '1ms', '24h');
export const monitorTimeout = quantity(MILLISECONDS, '1s', '10min');

/** The `monitor` key. */
export const monitor = depending<MonitorSpec | undefined>([true, {}], (value) =>
  isMapping(value)
    ? section({
        interval: monitorInterval.optional(),
        timeout: monitorTimeout.optional(),
        counters: flag().prefault(true),
        alert: text().optional(),
      }).transform(({ interval, timeout, ...rest }) => ({
        intervalMs: interval,
        timeoutMs: timeout,
        ...rest,
      }))
    : flag().transform((isOn) => (isOn ? { counters: true } : undefined)),
);

/** The `backends.processes` key. Apache would change values that do not fit together, and say so only in its log. */
export const processes: Field<Processes> = section({
  start: count(1, MOST_PROCESSES).optional(),
  minSpare: count(1, MOST_PROCESSES).optional(),
  maxSpare: count(2, MOST_PROCESSES + 1).optional(),
  max: count(1, MOST_PROCESSES).prefault(256),
}).transform((written, context) => {
  // The defaults are Apache's.
  const { max, start = Math.min(5, max), minSpare = Math.min(5, max) } = written;
  const { maxSpare = Math.max(10, minSpare + 1) } = written;
  const refuse = refuserIn(context);
  for (const [key, value] of Object.entries({ start, minSpare }))
    if (value > max) refuse(key, `it is over max, which is ${max}. Lower it, or raise max.`);
  if (maxSpare <= minSpare) refuse('maxSpare', `it must be over minSpare, which is ${minSpare}. Raise it.`);
  return { start, minSpare, maxSpare, max };
});
