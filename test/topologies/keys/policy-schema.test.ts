import test from 'ava';
import { policyKinds } from '../../../policies/registry.ts';

// The JSON Schema and the warnings know an option by its name alone.
test("policies that share an option's name share its meaning", (t) => {
  const options = Object.values(policyKinds).flatMap((kind) => Object.entries(kind.options));
  const byName = Object.fromEntries(options);
  for (const [name, { description, unusedIf }] of options)
    t.deepEqual([description, unusedIf], [byName[name].description, byName[name].unusedIf], name);
});
