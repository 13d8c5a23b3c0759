import { formatNumber, sum } from '../common/numbers.ts';
import { admissionLimit } from '../policies/dispatcher.ts';
import type { PolicyKind } from '../policies/policy.ts';
import { policyKinds } from '../policies/registry.ts';
import type { Mapping } from './fields.ts';
import { valueAt } from './overrides.ts';
import type { Path } from './source.ts';
import { backendsOf, type Topology } from './topology.ts';

const MOST_RING_POINTS = 5_000_000;

/** Something wrong with a key, or worth a warning. */
export interface Finding {
  path: Path;
  message: string;
  part?: 'key' | 'value';
}

/** The path of a back-end group, which has a list position only if the file has a list. */
export function groupPath(written: Mapping, index: number): Path {
  return Array.isArray(written.backends) ? ['backends', String(index)] : ['backends'];
}

/** What the policy looks at. A user's may look at anything that a real front-end knows. */
function usedByPolicy({ policy }: Topology): PolicyKind['uses'] {
  return policy.module ? ['loads', 'weights'] : policyKinds[policy.name].uses;
}

/** Combinations that make no sense, though each key is right alone. */
export function conflictsIn(topology: Topology, written: Mapping): Finding[] {
  const { engine, policy, hardware, slowdown, clients, frontend, backends, workload } = topology;
  const findings: Finding[] = [];
  const refuseIf = (condition: boolean, path: Path, message: string): void => {
    if (condition) findings.push({ path, message });
  };

  if (hardware.costs === undefined) {
    refuseIf(
      engine === 'simulate',
      ['hardware', 'base'],
      'native has no costs to simulate. Use lard-1998, or engine: emulate.',
    );
    refuseIf(
      workload?.warmupEngine === 'simulate',
      ['workload', 'warmupEngine'],
      'hardware: native cannot be simulated. Remove it.',
    );
    refuseIf(
      slowdown !== 'auto' && slowdown !== 1,
      ['slowdown'],
      'hardware: native has no modelled costs to slow down, so the results could not be scaled back. Remove it.',
    );
  }

  const onlySimulated = 'is an idealisation that no real cluster has. Use engine: simulate.';
  refuseIf(
    engine !== 'simulate' && usedByPolicy(topology).includes('oracle'),
    ['policy', 'name'],
    `${policy.name} ${onlySimulated}`,
  );
  backends.forEach(({ gms, replacement }, index) => {
    const path = [...groupPath(written, index), 'gms'];
    refuseIf(gms && engine !== 'simulate', path, `global memory ${onlySimulated}`);
    refuseIf(
      gms && backends.some((other) => !other.gms || other.replacement !== replacement),
      path,
      'global memory needs every group to have it, and the same replacement.',
    );
    refuseIf(
      gms && usedByPolicy(topology).includes('oracle'),
      path,
      `${policy.name} tracks each node's own cache, and with global memory there is none.`,
    );
  });

  const nodes = backendsOf(topology);
  const { tableSize = Infinity, virtualNodes = 0 } = policy.options;
  refuseIf(
    tableSize < nodes.length,
    ['policy', 'tableSize'],
    `the table has no slot for some of the ${nodes.length} back-ends. Make it larger.`,
  );
  refuseIf(
    virtualNodes * sum(nodes.map(({ weight }) => weight)) > MOST_RING_POINTS,
    ['policy', 'virtualNodes'],
    `the ring would have over ${formatNumber(MOST_RING_POINTS)} points. Lower this, or the weights.`,
  );

  const room = admissionLimit(nodes.length, policy.options) + frontend.queue;
  refuseIf(
    workload !== undefined && workload.requestsPerSecond === undefined && clients.connections > room,
    ['clients', 'connections'],
    `the front-end admits and queues only ${room}, so the rest would be refused again and again. Raise frontend.queue.`,
  );
  return findings;
}

/** Settings that are written but have no effect on this point, or not the effect that they seem to. */
export function cautionsIn(topology: Topology, written: Mapping): Finding[] {
  const { engine, policy, hardware, slowdown, backends, workload } = topology;
  const findings: Finding[] = [];
  const noEffect = (paths: Path[], because: string): void => {
    for (const path of paths.filter((path) => valueAt(written, path) !== undefined)) {
      findings.push({ path, message: `this has no effect, because ${because}.` });
    }
  };
  const inGroups = (...keys: string[]): Path[] =>
    backends.flatMap((_, index) => keys.map((key) => [...groupPath(written, index), key]));

  if (hardware.costs === undefined) {
    noEffect(
      [['frontend', 'cpuSpeed'], ...inGroups('cache', 'replacement', 'largestCached', 'cpuSpeed', 'disks')],
      'hardware: native models nothing',
    );
  }
  if (workload?.requestsPerSecond !== undefined && valueAt(written, ['clients', 'connections']) !== 'auto') {
    noEffect([['clients', 'connections']], 'workload.rate makes the loop open');
  }
  if (workload && Object.values(workload.warmup)[0] === 0)
    noEffect([['workload', 'warmupEngine']], 'workload.warmup is 0');
  if (
    !usedByPolicy(topology).includes('weights') &&
    backends.some(({ weight }) => weight !== backends[0].weight)
  ) {
    noEffect(inGroups('weight'), `${policy.name} takes no weights`);
  }
  if (!usedByPolicy(topology).includes('loads') && policy.stalenessMs > 0) {
    noEffect([['policy', 'staleness']], `${policy.name} does not look at loads`);
  }

  if (engine === 'simulate') {
    const links = [
      ['clients', 'link'],
      ['frontend', 'link'],
      ['frontend', 'internalLink'],
      ...inGroups('link', 'internalLink'),
    ];
    const packetKeys = links.flatMap((link) => ['jitter', 'loss', 'queue'].map((key) => [...link, key]));
    noEffect(
      packetKeys.filter((path) => parseFloat(String(valueAt(written, path))) > 0),
      'the simulator has no packets',
    );
    noEffect([['frontend', 'headTimeout'], ...inGroups('docroot')], 'the simulator has only its own clients');
    if (slowdown !== 'auto' && slowdown !== 1)
      noEffect([['slowdown']], 'the simulator has no host to keep up');
    if (backends[0].gms) {
      const message = 'the simulator does not charge this link for the files that global memory moves.';
      for (const path of inGroups('internalLink'))
        if (valueAt(written, path)) findings.push({ path, message });
    }
  }
  return findings;
}
