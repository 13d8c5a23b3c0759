import type { PolicyOption } from '../policies/policy.ts';
import { policyKinds } from '../policies/registry.ts';
import { choice, count, depending, type Field, isMapping, quantity, section } from './fields.ts';
import type { PolicySpec } from './topology.ts';
import { MILLISECONDS } from './units.ts';

const DEFAULT_POLICY = 'lard-r';
const PLANNED = [
  'random',
  'p2c',
  'lb-gc',
  'lard-ext',
  'ring',
  'ring-bounded',
  'rendezvous',
  'maglev',
  'local',
  'press',
];

const OPTION_FIELDS: Record<PolicyOption['kind'], Field<number>> = {
  count: count(1, 16_000_000),
  duration: quantity(MILLISECONDS, '0ms', '1000h'),
};

/** The `policy` key. Which options it may have depends on the policy that it names. */
export const policy: Field<PolicySpec> = depending((value) => {
  const name = String((isMapping(value) ? value.name : undefined) ?? DEFAULT_POLICY);
  const options = Object.hasOwn(policyKinds, name) ? Object.entries(policyKinds[name].options) : [];
  return section({
    name: choice(Object.keys(policyKinds), PLANNED).prefault(DEFAULT_POLICY),
    // The values that the LARD paper settles on (section 2.4).
    tLow: count(1, 100_000).prefault(25),
    tHigh: count(1, 100_000).prefault(65),
    ...Object.fromEntries(
      options.map(([key, option]) => [key, OPTION_FIELDS[option.kind].prefault(option.default)]),
    ),
  }).transform(({ name, ...options }) => ({ name, options }));
});
