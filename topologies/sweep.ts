import { InputError } from '../common/errors.ts';
import { formatNumber } from '../common/numbers.ts';
import { isMapping } from './fields.ts';
import { type Override, startsWith } from './overrides.ts';
import type { Source } from './source.ts';
import { show } from './units.ts';

const MOST_POINTS = 10_000;

/** One key of a sweep. */
interface Axis {
  key: string;
  values: unknown;
  placeOf(part: 'key' | 'value', index?: number): string;
}

/**
 * The overrides that make each point, with the last key changing fastest. A `--set` of a swept key
 * takes it out of the sweep, and `--set sweep.KEY=[…]` gives the key other values.
 */
export function expandSweep(
  source: Source,
  settings: Override[],
  note: (text: string) => void,
): Override[][] {
  let axes = axesOf(source.data.sweep, (path, part) => source.placeOf(['sweep', ...path], part));
  for (const { path, value, placeOf } of settings.filter(({ path }) => path[0] === 'sweep')) {
    const place = (): string => placeOf('value');
    if (path.length === 1) {
      axes = axesOf(value, place);
      continue;
    }
    const key = path.slice(1).join('.');
    const at = axes.findIndex((axis) => axis.key === key);
    const changed = value === null ? [] : [{ key, values: value, placeOf: place }];
    if (at < 0 && value === null) throw new InputError(`${place()}  The sweep has no key ${key} to remove.`);
    axes.splice(at < 0 ? axes.length : at, 1, ...changed);
  }

  let points: Override[][] = [[]];
  for (const axis of axes) {
    const choices = choicesOf(axis);
    // A later flag may sweep a key inside one that an earlier flag has set.
    const sweptAt = settings.findLastIndex(({ path }) => path.join('.') === `sweep.${axis.key}`);
    const overrides = ({ path }: Override, index: number): boolean =>
      startsWith(axis.key.split('.'), path) && (index > sweptAt || path.join('.') === axis.key);
    const setting = settings.find(overrides);
    if (setting) {
      note(`${setting.placeOf('key')}  This takes ${axis.key} out of the sweep.`);
    } else if (points.length * choices.length > MOST_POINTS) {
      throw new InputError(
        `${axis.placeOf('key')}  The sweep has over ${formatNumber(MOST_POINTS)} points. Split it.`,
      );
    } else {
      points = points.flatMap((point) => choices.map((choice) => [...point, choice]));
    }
  }
  return points;
}

function axesOf(sweep: unknown, placeOf: Source['placeOf']): Axis[] {
  if (sweep === undefined || sweep === null) return [];
  if (!isMapping(sweep)) {
    throw new InputError(
      `${placeOf([])}  sweep: ${show(sweep)} is not a mapping. Write, say, policy: [wrr, lard-r].`,
    );
  }
  return Object.entries(sweep).map(([key, values]) => ({
    key,
    values,
    placeOf: (part, index) =>
      placeOf(part === 'key' || index === undefined ? [key] : [key, String(index)], part),
  }));
}

function choicesOf({ key, values, placeOf }: Axis): Override[] {
  const refuse = (why: string, index?: number): never => {
    throw new InputError(`${placeOf('value', index)}  sweep.${key}: ${why}`);
  };
  if (isMapping(values))
    refuse(`join inner keys with a dot, as in ${key}.${Object.keys(values)[0] ?? 'count'}: [1, 2].`);
  if (!Array.isArray(values) || values.length === 0)
    return refuse('give a list of one or more values, in [ ].');
  if (key.split('.')[0] === 'sweep') refuse('a sweep cannot sweep itself. Remove this key.');
  const seen = new Set<string>();
  return values.map((value: unknown, index) => {
    if (seen.has(JSON.stringify(value))) refuse(`${show(value)} is in the list twice. Keep one.`, index);
    seen.add(JSON.stringify(value));
    return { path: key.split('.'), value, origin: 'sweep', placeOf: (part) => placeOf(part, index) };
  });
}
