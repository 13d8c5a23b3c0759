import { InputError } from '../../common/errors.ts';
import { formatNumber } from '../../common/numbers.ts';
import type { Axis, Choice } from './axis.ts';
import { casesOf, checkClashes, hasCases, someCases, withoutRuledOut } from './cases.ts';
import { isMapping } from '../keys/fields.ts';
import { choosesInPlaceOf, type Override, rulesOut, startsWith } from './overrides.ts';
import type { Source } from './source.ts';
import { show } from '../keys/units.ts';

const MOST_POINTS = 10_000;

export interface Sweep {
  /** Each point's choices, with the last key changing fastest. */
  points: Choice[][];
  /** The keys that the file or a flag has swept, even if a flag has then taken them out. */
  keys: string[];
  /** Those that are still swept, with the values that flags have left them. */
  axes: Axis[];
  /** The settings that hold for every point. */
  fixed: Override[];
}

/** A `--set` of a swept key takes it out of the sweep, and `--set sweep.KEY=[…]` gives the key other values. */
export function expandSweep(source: Source, settings: Override[], note: (text: string) => void): Sweep {
  let axes = axesOf(source.data.sweep, (path, part) => source.placeOf(['sweep', ...path], part));
  const keys = axes.map(({ key }) => key);
  const fixed: Override[] = [];
  for (const setting of settings) {
    const { path, value, placeOf } = setting;
    const place = (): string => placeOf('value');
    const key = path.slice(path[0] === 'sweep' ? 1 : 0).join('.');
    const at = axes.findIndex((axis) => axis.key === key);
    if (at >= 0 && hasCases(axes[at]) && value !== null && !isMapping(value)) {
      axes[at] = { ...axes[at], values: someCases(axes[at], [value].flat(), place()) };
    } else if (path[0] !== 'sweep') fixed.push(setting);
    else if (key === '') axes = axesOf(value, place);
    else {
      const changed = value === null ? [] : [{ key, values: value, placeOf: place }];
      if (at < 0 && value === null)
        throw new InputError(`${place()}  The sweep has no key ${key} to remove.`);
      axes.splice(at < 0 ? axes.length : at, 1, ...changed);
    }
  }

  let points: Choice[][] = [[]];
  const swept: Axis[] = [];
  for (const axis of axes) {
    const choices = hasCases(axis) ? casesOf(axis) : choicesOf(axis);
    // A later flag may sweep a key inside one that an earlier flag has set.
    const sweptAt = settings.findLastIndex(({ path }) => path.join('.') === `sweep.${axis.key}`);
    const overrides = ({ path, value }: Override, index: number): boolean =>
      (startsWith(axis.key.split('.'), path) && (index > sweptAt || path.join('.') === axis.key)) ||
      (value !== null && choosesInPlaceOf(path, axis.key, [axis.values].flat()));
    const setting = (hasCases(axis) ? undefined : settings.find(overrides)) ?? overruling(choices, fixed);
    if (setting) {
      note(`${setting.placeOf('key')}  This takes ${axis.key} out of the sweep.`);
    } else if (points.length * choices.length > MOST_POINTS) {
      throw new InputError(
        `${axis.placeOf('key')}  The sweep has over ${formatNumber(MOST_POINTS)} points. Split it.`,
      );
    } else {
      swept.push(axis);
      const kept = choices.map((choice) => withoutRuledOut(choice, fixed, note));
      points = points.flatMap((point) => kept.map((choice) => [...point, choice]));
    }
  }
  for (const point of points) checkClashes(point, fixed, note);
  return { points, axes: swept, fixed, keys: [...new Set([...keys, ...axes.map(({ key }) => key)])] };
}

/** A setting that leaves the choices nothing to change, if there is one. */
function overruling(choices: Choice[], fixed: Override[]): Override | undefined {
  const changes = choices.flatMap(({ overrides }) => overrides);
  return fixed.find((setting) => changes.length > 0 && changes.every(({ path }) => rulesOut(setting, path)));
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
    placeOf: (part, ...within) => placeOf([key, ...within], part),
  }));
}

function choicesOf({ key, values, placeOf }: Axis): Choice[] {
  const refuse = (why: string, ...within: string[]): never => {
    throw new InputError(`${placeOf('value', ...within)}  sweep.${key}: ${why}`);
  };
  if (isMapping(values))
    refuse(`join inner keys with a dot, as in ${key}.${Object.keys(values)[0] ?? 'count'}: [1, 2].`);
  if (!Array.isArray(values) || values.length === 0)
    return refuse('give a list of one or more values, in [ ].');
  if (key.split('.')[0] === 'sweep') refuse('a sweep cannot sweep itself. Remove this key.');
  if (key.split('.')[0] === 'figures') refuse('figures are of the whole sweep. Remove this key.');
  const seen = new Set<string>();
  return values.map((value: unknown, index) => {
    if (seen.has(JSON.stringify(value)))
      refuse(`${show(value)} is in the list twice. Keep one.`, String(index));
    seen.add(JSON.stringify(value));
    const place: Override['placeOf'] = (part) =>
      part === 'key' ? placeOf(part) : placeOf(part, String(index));
    return { key, value, overrides: [{ path: key.split('.'), value, origin: 'sweep', placeOf: place }] };
  });
}
