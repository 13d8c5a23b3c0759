import { createPolicy } from '../../cluster/decide/policy.ts';
import { createCache } from '../../cluster/hardware/create-cache.ts';
import type { PolicyCode, UsersCode } from '../../policies/policy.ts';
import { loadUsersPolicy } from '../../topologies/loader/user-policy.ts';
import { loadUsersReplacements } from '../../topologies/loader/user-replacement.ts';
import { backendsOf, type Topology } from '../../topologies/topology.ts';
import { watchingForLeftovers } from './leftovers.ts';
import { serve, suspect } from './serve.ts';

// The main file of a thread that starts each of the user's policies, to find its faults. threads.ts is the other end.

export interface Trial extends UsersCode {
  topology: Topology;
}

serve((trials: Trial[]) => trials.map(warningsFrom));

function warningsFrom({ topology, policyCode, replacementCodes }: Trial): string[] {
  const warnings = new Set<string>();
  function start(code: PolicyCode, create: () => unknown): void {
    suspect([code]);
    watchingForLeftovers([code], (text) => warnings.add(text), create);
  }

  if (policyCode) {
    const setup = { topology, createUsersPolicy: loadUsersPolicy(policyCode), nowMs: () => 0 };
    const loads = backendsOf(topology).map(() => 0);
    start(policyCode, () => createPolicy(setup, loads));
  }
  const usersReplacements = loadUsersReplacements(replacementCodes);
  for (const group of topology.backends) {
    const code = replacementCodes?.find(({ path }) => path === group.replacementModule?.path);
    if (code) start(code, () => createCache({ topology, usersReplacements }, group, 0));
  }
  return [...warnings];
}
