import { z } from 'zod';
import { InputError } from '../../common/errors.ts';
import { suggest } from '../../common/suggest.ts';
import { ROLES } from '../../traces/formats/columns.ts';
import { FORMAT_NAMES } from '../../traces/formats/registry.ts';
import { isTemplate, templateFormat } from '../../traces/formats/template.ts';
import type { LogOptions } from '../../traces/specs.ts';
import { TIME_FORMATS } from '../../traces/time/clock.ts';
import { choice, count, depending, type Field, field, quantity, section, text, wordOf } from './fields.ts';
import { BadValue, BYTES, SHARE, show } from './units.ts';

const format = field([{ enum: FORMAT_NAMES }, { type: 'string' }], (value) => {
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
);

/** The keys that say how to read a log. The flags of `batonnet trace` are the same. */
export const LOG_KEYS = {
  format: format.optional(),
  columns: section(Object.fromEntries(ROLES.map((role) => [role, column.optional()]))).optional(),
  timeFormat: choice(TIME_FORMATS).optional(),
  defaultSize: quantity(BYTES, '1B', '1TB').optional(),
  maxMalformed: quantity(SHARE, '0%', '100%').optional(),
};

/** Undefined if none of the keys is written. */
export function logOptionsOf(written: z.output<z.ZodObject<typeof LOG_KEYS>>): LogOptions | undefined {
  const { format, columns = {}, timeFormat, defaultSize, maxMalformed } = written;
  const options: LogOptions = {
    format,
    columns: Object.keys(columns).length > 0 ? columns : undefined,
    timeFormat,
    defaultSizeBytes: defaultSize && Math.round(defaultSize),
    mostMalformed: maxMalformed,
  };
  return Object.values(options).some((value) => value !== undefined) ? options : undefined;
}

/** One file, or the files of a rotated log. */
export const traceFiles: Field<string | string[]> = depending<string | string[]>(['', []], (value) =>
  Array.isArray(value) ? z.array(text()).min(1, 'the list is empty. Give at least one file.') : text(),
);
