import { basename } from 'node:path';
import { z } from 'zod';
import { formatNumber } from '../../common/numbers.ts';
import { listOf } from '../../common/text.ts';
import type { PolicyOption } from '../../policies/policy.ts';
import { policyKinds } from '../../policies/registry.ts';
import {
  choice,
  count,
  depending,
  type Field,
  field,
  flag,
  isMapping,
  type Mapping,
  number,
  quantity,
  refuserIn,
  section,
  text,
  wordOf,
} from './fields.ts';
import type { PolicySpec } from '../topology.ts';
import { BadValue, BYTES, MILLISECONDS, SHARE, show } from './units.ts';

const DEFAULT_POLICY = 'lard-r';
/** The values that the LARD paper settles on (section 2.4). */
const [DEFAULT_T_LOW, DEFAULT_T_HIGH] = [25, 65];
const MOST_T_HIGH = 100_000;
const LARGEST_PRIME = 5_000_011;

const duration = quantity(MILLISECONDS, '0ms', '1000h');

const OPTION_FIELDS: Record<PolicyOption['kind'], Field<number>> = {
  count: count(1, 16_000_000),
  points: count(1, 10_000),
  duration,
  seconds: (quantity(MILLISECONDS, '1s', '1h') as Field<unknown>).pipe(
    field([], (value) => {
      if ((value as number) % 1000 === 0) return value as number;
      throw new BadValue('DNS counts in whole seconds. Write, say, 2s.');
    }),
  ),
  flag: flag().transform(Number),
  multiple: number({ least: 0, most: 1000 }),
  size: quantity(BYTES, '1B', '1000GB'),
  share: quantity(SHARE, '0%', '100%'),
  factor: depending([1, '100%'], (value) =>
    typeof value === 'string' ? quantity(SHARE, '100%', '2000%') : number({ least: 1, most: 20 }),
  ),
  prime: (count(2, LARGEST_PRIME) as Field<unknown>).pipe(
    field([], (value) => {
      let prime = value as number;
      while (!isPrime(prime)) prime++;
      if (prime === value) return prime;
      throw new BadValue(`${show(value)} is not a prime. The next one is ${prime}.`);
    }),
  ),
};

const everyPolicy = {
  tLow: count(1, MOST_T_HIGH).prefault(DEFAULT_T_LOW),
  tHigh: count(1, MOST_T_HIGH).optional(),
  delayBound: duration.optional(),
  serviceTime: quantity(MILLISECONDS, '1us', '1h').optional(),
  staleness: duration.prefault(0),
  loadStep: count(1, MOST_T_HIGH).prefault(4),
};
type EveryPolicy = z.output<z.ZodObject<typeof everyPolicy>>;

const ownOptions = field([{ type: 'object' }], (value) => {
  if (!isMapping(value)) throw new BadValue(`${show(value)} is not a mapping. Write, say, { limit: 10 }.`);
  if ('tLow' in value || 'tHigh' in value)
    throw new BadValue('tLow and tHigh go beside module, not in options.');
  return value;
});

const usersPolicy: Field<PolicySpec> = section({
  module: text(),
  options: ownOptions.prefault({}),
  ...everyPolicy,
}).transform(({ module: path, options, ...keys }, context) => ({
  ...specOf(basename(path), keys, context),
  module: { path, options },
}));

const EACH_KIND = [...Object.keys(policyKinds).map((name) => ({ name })), { module: '' }];

/** The `policy` key. Which options it may have depends on the policy that it names. */
export const policy: Field<PolicySpec> = depending(EACH_KIND, (value) => {
  const written: Mapping = isMapping(value) ? value : {};
  if ('module' in written) return usersPolicy;
  const name = wordOf(written.name ?? DEFAULT_POLICY, Object.keys(policyKinds));
  const options = name ? Object.entries(policyKinds[name].options) : [];
  return section(
    {
      name: choice(Object.keys(policyKinds)).prefault(DEFAULT_POLICY),
      module: z.undefined().optional(), // so that it is offered for a misspelling
      ...everyPolicy,
      ...Object.fromEntries(
        options.map(([key, option]) => [key, OPTION_FIELDS[option.kind].prefault(option.default)]),
      ),
    },
    policiesWith,
  ).transform(({ name, ...keys }, context) => specOf(name, keys, context));
});

function policiesWith(option: string): string | undefined {
  const names = Object.keys(policyKinds).filter((name) => Object.hasOwn(policyKinds[name].options, option));
  return names.length > 0 ? `It is an option of ${listOf(names, 'and')}.` : undefined;
}

function specOf(name: string, keys: EveryPolicy, context: z.RefinementCtx): PolicySpec {
  const { tLow, tHigh: given, delayBound, serviceTime, staleness, loadStep, ...options } = keys;
  const refuse = refuserIn(context);
  let tHigh = given ?? DEFAULT_T_HIGH;
  if (delayBound !== undefined) {
    if (given !== undefined) return refuse('delayBound', 'it sets tHigh, which is given too. Keep one.');
    if (serviceTime === undefined)
      return refuse('delayBound', "add serviceTime, a node's mean time for one request, such as 2ms.");
    // Section 2.4 of the LARD paper: (tLow + D / R) / 2.
    tHigh = Math.floor((tLow + Math.round((1e6 * delayBound) / serviceTime) / 1e6) / 2);
    if (tHigh <= tLow || tHigh > MOST_T_HIGH) {
      return refuse(
        'delayBound',
        `it makes tHigh ${tHigh}, which must be above tLow (${tLow}) and at most ${formatNumber(MOST_T_HIGH)}.`,
      );
    }
  } else if (serviceTime !== undefined) {
    return refuse('serviceTime', 'it is used only with delayBound. Add that, or remove this.');
  }
  if (tLow >= tHigh)
    return refuse(
      given === undefined ? 'tLow' : 'tHigh',
      `tLow is ${tLow} and tHigh is ${tHigh}. Make tLow the smaller.`,
    );
  return { name, options: { tLow, tHigh, ...options }, stalenessMs: staleness, loadStep };
}

function isPrime(value: number): boolean {
  for (let divisor = 2; divisor * divisor <= value; divisor++) if (value % divisor === 0) return false;
  return true;
}
