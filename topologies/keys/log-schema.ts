import { z } from 'zod';
import { InputError } from '../../common/errors.ts';
import { suggest } from '../../common/suggest.ts';
import { DURATION_UNITS } from '../../traces/durations/values.ts';
import { FORMAT_NAMES } from '../../traces/formats/registry.ts';
import { isTemplate, templateFormat } from '../../traces/formats/template.ts';
import type { Role } from '../../traces/specs.ts';
import { TIME_FORMATS } from '../../traces/time/clock.ts';
import {
  choice,
  count,
  depending,
  type Field,
  field,
  type Key,
  key,
  type More,
  quantity,
  section,
  text,
  type Values,
  wordOf,
} from './fields.ts';
import { BadValue, BYTES, SHARE, show } from './units.ts';

const format = field('string', [{ enum: FORMAT_NAMES }, { type: 'string' }], (value) => {
  if (typeof value !== 'string' || !isTemplate(value)) {
    const name = wordOf(value, FORMAT_NAMES);
    if (name) return name;
    throw new BadValue(
      `${show(value)} is not known. ${suggest(String(value), FORMAT_NAMES)} Or give a format string of Apache or nginx, in single quotes.`,
    );
  }
  try {
    templateFormat(value);
    return value;
  } catch (error) {
    throw error instanceof InputError ? new BadValue(error.message) : error;
  }
});

const column = depending<string | number>([1, ''], (value) =>
  typeof value === 'number' ? count(1, 10_000) : text(),
).optional();

const columns = section({
  url: key(column, 'The URL, the request line or an object id.'),
  query: key(column, 'The query, if the URL lacks it.'),
  size: key(column, "The reply's size in bytes."),
  status: key(column, "The reply's status."),
  method: key(column, "The request's method."),
  time: key(column, 'When the request came.'),
  date: key(column, 'The date, if `time` has only the time of day.'),
  client: key(column, "The client's address or name."),
  site: key(column, 'The virtual host.'),
  duration: key(column, 'How long the request took, for `service: recorded`.'),
  repeats: key(column, 'How many requests a row stands for.'),
} satisfies Record<Role, Key>);

const forLogs: More = { unusedIf: ['noTrace'] };

/** The keys that say how to read a log. The flags of `batonnet trace` are the same. */
export const LOG_KEYS = {
  format: key(
    format.optional(),
    "The log's format, where it is not found by itself: a name, or a format string of Apache or nginx.",
    forLogs,
  ),
  columns: key(
    columns.optional(),
    'Which column of a CSV, TSV, JSON or W3C log holds what: a name, a number from 1, or `none`.',
    forLogs,
  ),
  timeFormat: key(
    choice(TIME_FORMATS).optional(),
    'How to read times that could mean two things, such as 02/03/2026.',
    forLogs,
  ),
  durationUnit: key(
    choice(DURATION_UNITS).optional(),
    "The unit of the log's [durations](logs.md#durations), where its format does not fix it.",
    forLogs,
  ),
  defaultSize: key(
    quantity(BYTES, '1B', '1TB').optional(),
    'The size of each target that the log gives none, such as `8KB`.',
    forLogs,
  ),
  maxMalformed: key(
    quantity(SHARE, '0%', '100%').optional(),
    "The share of a file's lines that may be malformed.",
    { ...forLogs, byDefault: '`10%`' },
  ),
};

/** Undefined if none of the keys is written. */
export function logOptionsOf({
  format,
  columns = {},
  timeFormat,
  durationUnit,
  defaultSize,
  maxMalformed,
}: Values<typeof LOG_KEYS>) {
  const options = {
    format,
    columns: Object.keys(columns).length > 0 ? columns : undefined,
    timeFormat,
    ...(durationUnit && { durationUnit }),
    defaultSizeBytes: defaultSize && Math.round(defaultSize),
    mostMalformed: maxMalformed,
  };
  return Object.values(options).some((value) => value !== undefined) ? options : undefined;
}

/** One file, or the files of a rotated log. */
export const traceFiles: Field<string | string[]> = depending<string | string[]>(['', []], (value) =>
  Array.isArray(value) ? z.array(text()).min(1, 'the list is empty. Give at least one file.') : text(),
);
