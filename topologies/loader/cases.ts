import { InputError } from '../../common/errors.ts';
import { suggest } from '../../common/suggest.ts';
import { isMapping, type Mapping } from '../keys/fields.ts';
import { type Override, rulesOut } from './overrides.ts';
import { topKeys } from '../keys/schema.ts';
import type { Axis, Choice } from './axis.ts';
import { show } from '../keys/units.ts';

// A sweep's key may be a word of the user's own, whose values are named cases that each change several keys.

export function hasCases({ key, values }: Axis): boolean {
  return isMapping(values) && !key.includes('.') && !Object.hasOwn(topKeys, key);
}

export function casesOf({ key, values, placeOf }: Axis): Choice[] {
  const cases = Object.entries(values as Mapping);
  if (cases.length === 0) throw new InputError(`${placeOf('value')}  sweep.${key}: give at least one case.`);
  return cases.map(([name, changes]) => {
    if (!isMapping(changes))
      throw new InputError(
        `${placeOf('value', name)}  sweep.${key}: the case ${name} is ${show(changes)}. Give the keys that it changes, such as { policy: wrr, backends.count: 8 }.`,
      );
    const overrides = Object.entries(changes).map(([dotted, value]): Override => {
      const path = dotted.split('.');
      if (path[0] === 'sweep' || path[0] === 'figures')
        throw new InputError(
          `${placeOf('key', name, dotted)}  A case cannot change ${path[0]}. Remove this key.`,
        );
      return { path, value, origin: 'sweep', placeOf: (part) => placeOf(part, name, dotted) };
    });
    return { key, value: name, overrides };
  });
}

/** Those of a key's cases that a flag names. */
export function someCases({ key, values }: Axis, names: unknown[], place: string): Mapping {
  const known = Object.keys(values as Mapping);
  const unknown = names.map(String).find((name) => !known.includes(name));
  if (unknown !== undefined)
    throw new InputError(`${place}  sweep.${key} has no case "${unknown}". ${suggest(unknown, known)}`);
  return Object.fromEntries(names.map((name) => [name, (values as Mapping)[String(name)]]));
}

/** Deeper keys are applied last, so a case's `workload.zipf.size` would undo a flag's `workload.trace`. */
export function withoutRuledOut(choice: Choice, fixed: Override[], note: (text: string) => void): Choice {
  const overrides = choice.overrides.filter(({ path }) => {
    const setting = fixed.find((one) => rulesOut(one, path));
    if (setting) note(replacing(setting, path.join('.'), choice.key));
    return setting === undefined;
  });
  return { ...choice, overrides };
}

/** A point that is named for a case must not lose that case's values in silence. */
export function checkClashes(point: Choice[], fixed: Override[], note: (text: string) => void): void {
  const owners = new Map<string, string>();
  for (const { key, overrides } of point) {
    for (const { path, placeOf } of overrides) {
      const dotted = path.join('.');
      if (owners.has(dotted))
        throw new InputError(
          `${placeOf('key')}  sweep.${owners.get(dotted)} and sweep.${key} both change ${dotted}. Keep one.`,
        );
      owners.set(dotted, key);
      const setting = dotted === key ? undefined : fixed.find((one) => one.path.join('.') === dotted);
      if (setting) note(replacing(setting, dotted, key));
    }
  }
}

function replacing(setting: Override, dotted: string, key: string): string {
  return `${setting.placeOf('key')}  This replaces the ${dotted} that the cases of sweep.${key} give.`;
}
