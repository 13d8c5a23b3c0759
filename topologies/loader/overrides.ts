import { isDeepStrictEqual } from 'node:util';
import { parse } from 'yaml';
import { InputError } from '../../common/errors.ts';
import { listOf } from '../../common/text.ts';
import { isMapping, type Mapping } from '../keys/fields.ts';
import type { Path } from './source.ts';
import { WORKLOAD_SOURCES } from '../keys/workload-schema.ts';

/** A value from `--set` or from a sweep, which takes the place of the file's. `null` removes the key. */
export interface Override {
  path: Path;
  value: unknown;
  origin: 'set' | 'sweep';
  /** Where the user wrote it. */
  placeOf(part: 'key' | 'value'): string;
}

/** `policy: wrr` is short for `policy: { name: wrr }`. */
export const SHORTHANDS: Record<string, string> = { policy: 'name', hardware: 'base' };
/** Keys that exclude each other, so that setting one removes the file's choice. */
const ALTERNATIVES: Record<string, readonly string[]> = {
  workload: WORKLOAD_SOURCES,
  policy: ['name', 'module'],
};

/** Reads one `--set key=value`. The value is YAML. */
export function parseSetting(setting: string): Override {
  const place = `--set ${setting}`;
  const [, key, value] = /^([^=]+)=(.+)$/s.exec(setting) ?? [];
  if (key === undefined) throw new InputError(`${place}  Write key=value, such as --set backends.count=8.`);
  try {
    return {
      path: key.trim().split('.'),
      // To YAML, the name of standard input is a list.
      value: value === '-' ? value : parse(value, { logLevel: 'error' }),
      origin: 'set',
      placeOf: () => place,
    };
  } catch {
    throw new InputError(
      `${place}  The value is not valid YAML. If it is plain text, put it in double quotes.`,
    );
  }
}

export function startsWith(path: Path, start: Path): boolean {
  return start.every((step, depth) => path[depth] === step);
}

/** The override that gave a key its value, if one did. */
export function overrideOf(key: Path, overrides: Override[]): Override | undefined {
  return overrides
    .toSorted((a, b) => a.path.length - b.path.length)
    .findLast(({ path }) => startsWith(key, path));
}

/** Whether setting a path makes the same choice as a swept key does: `policy.name` and `policy: [wrr, lb]`. */
export function choosesInPlaceOf(path: Path, key: string, values: unknown[]): boolean {
  if (path.length !== 2) return false;
  const [outer, inner] = path;
  const rivals = Object.hasOwn(ALTERNATIVES, outer) ? ALTERNATIVES[outer] : [SHORTHANDS[outer]];
  if (!rivals.includes(inner)) return false;
  if (key === outer) return Object.hasOwn(SHORTHANDS, outer) && !values.some(isMapping);
  return rivals.some((rival) => key === `${outer}.${rival}`);
}

/** Whether a setting rules a key out, as `workload.trace` does `workload.zipf.size`. */
export function rulesOut({ path: [outer, inner], value }: Override, key: Path): boolean {
  if (value === null || outer !== key[0] || !Object.hasOwn(ALTERNATIVES, outer)) return false;
  const rivals = ALTERNATIVES[outer];
  const chosen = inner ?? rivals.find((rival) => isMapping(value) && rival in value);
  return chosen !== key[1] && rivals.includes(chosen) && rivals.includes(key[1]);
}

/** A copy of the data with the overrides applied. `note` hears of whatever they push out. */
export function applyOverrides(data: Mapping, overrides: Override[], note: (text: string) => void): Mapping {
  let result = expandShorthands(data);
  // Shallow ones first, so that `policy.tLow` is not undone by `policy`.
  const ordered = overrides.toSorted((a, b) => a.path.length - b.path.length);
  for (const [index, override] of ordered.entries()) {
    const before = result;
    const isRemovedAlready =
      valueAt(data, override.path) !== undefined && valueAt(before, override.path) === undefined;
    if (override.value === null && isRemovedAlready) continue;
    result = expandShorthands(withValue(before, override, 0) as Mapping);
    const lost = keysLost(before, result, override.path);
    if (lost.length > 0 && override.value !== null) {
      note(`${override.placeOf('key')}  This replaces ${listOf(lost, 'and')}, which the run does not use.`);
    }
    const outer = ordered.slice(0, index).findLast(({ path }) => startsWith(override.path, path));
    const [was, now] = [before, result].map((version) => valueAt(version, override.path));
    if (
      outer &&
      outer.path.length < override.path.length &&
      was !== undefined &&
      !isDeepStrictEqual(was, now)
    ) {
      const giver =
        outer.origin === 'sweep'
          ? `the sweep gives at ${outer.placeOf('key')}`
          : `${outer.placeOf('key')} gives`;
      note(`${override.placeOf('key')}  This replaces the ${override.path.join('.')} that ${giver}.`);
    }
  }
  return result;
}

function expandShorthands(data: Mapping): Mapping {
  const expanded = { ...data };
  for (const [key, innerKey] of Object.entries(SHORTHANDS)) {
    if (key in data && !isMapping(data[key])) expanded[key] = { [innerKey]: data[key] };
  }
  return expanded;
}

/** Copies along the path, because a YAML anchor can make two keys share one mapping. */
function withValue(holder: unknown, override: Override, depth: number): unknown {
  const { path, value } = override;
  if (depth === path.length) return value;
  const step = path[depth];
  const here = path.slice(0, depth).join('.');
  const refuse = (why: string): never => {
    throw new InputError(`${override.placeOf('key')}  ${path.join('.')}: ${why}`);
  };

  if (Array.isArray(holder)) {
    if (!/^\d+$/.test(step) || Number(step) >= holder.length) {
      const example = [here, 0, ...path.slice(/^\d+$/.test(step) ? depth + 1 : depth)].join('.');
      refuse(`${here} is a list. Say which item, from 0 to ${holder.length - 1}, as in ${example}.`);
    }
    const item = withValue(holder[Number(step)], override, depth + 1);
    return item === null ? holder.toSpliced(Number(step), 1) : holder.with(Number(step), item);
  }
  if (holder !== undefined && holder !== null && !isMapping(holder)) refuse(`${here} has no keys inside it.`);

  if (here === 'backends' && /^\d+$/.test(step)) {
    refuse(`backends is one group, not a list. Write ${path.toSpliced(depth, 1).join('.')}.`);
  }

  const entries = new Map(Object.entries(holder ?? {}));
  if (value === null && !entries.has(step) && override.origin === 'set') {
    refuse('the file has no such key to remove.');
  }
  if (value === null && !entries.has(step)) return holder;
  if (value !== null && Object.hasOwn(ALTERNATIVES, here) && ALTERNATIVES[here].includes(step)) {
    for (const other of ALTERNATIVES[here]) if (other !== step) entries.delete(other);
  }
  const inner = withValue(entries.get(step), override, depth + 1);
  if (inner === null) entries.delete(step);
  else entries.set(step, inner);
  return Object.fromEntries(entries);
}

/** The keys at or beside a path that are in one version of the data and not in the next. */
function keysLost(before: Mapping, after: Mapping, path: Path): string[] {
  return [path.slice(0, 1), ...(path.length > 1 ? [path] : [])].flatMap((place) => {
    const [was, now] = [valueAt(before, place), valueAt(after, place)];
    if (!isMapping(was) || !isMapping(now)) return [];
    return Object.keys(was)
      .filter((key) => !(key in now))
      .map((key) => [...place, key].join('.'));
  });
}

export function valueAt(data: unknown, path: Path): unknown {
  return path.reduce((holder, step) => (holder as Mapping | null | undefined)?.[step], data);
}
