import { z } from 'zod';
import { count, depending, flag, isMapping, key, quantity, section, text } from './fields.ts';
import { BYTES, MILLISECONDS } from './units.ts';

// The keys for watching packets, and for the limits that the monitor is meant to find.

export const LIMITS_PAGE = '[prefork Apache, and limits on sockets](monitor.md#making-a-server-sick)';
export const ALL_NICS = 'all';
/** Apache's own limit is higher, but each is a real process on this machine. */
const MOST_PROCESSES = 2000;

const nics = depending<string[]>(['', [], true], (value) => {
  if (typeof value === 'boolean') return flag().transform((isOn) => (isOn ? [ALL_NICS] : []));
  return Array.isArray(value) ? z.array(text()) : text().transform((name) => [name]);
});

const captureSection = section({
  nics: key(nics, 'The NICs, such as `[frontend, backend1-internal]`, or `all`.'),
  snaplen: key(quantity(BYTES, '64B', '256KB').prefault('256KB'), 'How much of each frame is kept.'),
  largest: key(quantity(BYTES, '1KB', '1000GB').prefault('1GB'), 'A file ends at this size, with a warning.'),
}).resolve(({ snaplen, largest, ...rest }) => ({
  ...rest,
  snapBytes: Math.floor(snaplen),
  largestBytes: largest,
}));

/** The `capture` key. */
export const capture = depending([{}, ''], (value) =>
  isMapping(value) ? captureSection : nics.transform((names) => captureSection.parse({ nics: names })),
);

export const monitorInterval = quantity(MILLISECONDS, '1ms', '24h');
export const monitorTimeout = quantity(MILLISECONDS, '1s', '10min');

const monitorSection = section({
  interval: key(monitorInterval.optional(), "The step of the monitor's series.", { byDefault: '`1s`' }),
  timeout: key(monitorTimeout.optional(), 'A client that waits so long counts as timed out.', {
    byDefault: '`30s`',
  }),
  counters: key(
    flag().prefault(true),
    "Whether the monitor may add the hosts' own counters to what packets show.",
  ),
  alert: key(
    text().optional(),
    "A shell command that runs on this machine at each change of a server's state.",
  ),
}).resolve(({ interval, timeout, ...rest }) => ({ intervalMs: interval, timeoutMs: timeout, ...rest }));

/** The `monitor` key. */
export const monitor = depending([true, {}], (value) =>
  isMapping(value)
    ? monitorSection
    : flag().transform((isOn) => (isOn ? monitorSection.parse({}) : undefined)),
);

/** The `backends.processes` key. Apache would change values that do not fit together, and say so only in its log. */
export const processes = section({
  start: key(count(1, MOST_PROCESSES).optional(), "Apache's StartServers."),
  minSpare: key(count(1, MOST_PROCESSES).optional(), "Apache's MinSpareServers."),
  maxSpare: key(count(2, MOST_PROCESSES + 1).optional(), "Apache's MaxSpareServers."),
  max: key(count(1, MOST_PROCESSES).prefault(256), "Apache's MaxRequestWorkers."),
}).resolve((written, refuse) => {
  // The defaults are Apache's.
  const { max, start = Math.min(5, max), minSpare = Math.min(5, max), ...others } = written;
  const { maxSpare = Math.max(10, minSpare + 1), ...rest } = others;
  const tooHigh = `it is over max, which is ${max}. Lower it, or raise max.`;
  if (start > max) refuse('start', tooHigh);
  if (minSpare > max) refuse('minSpare', tooHigh);
  if (maxSpare <= minSpare) refuse('maxSpare', `it must be over minSpare, which is ${minSpare}. Raise it.`);
  return { start, minSpare, maxSpare, max, ...rest };
});
