import { listOf } from '../../common/text.ts';
import { profiles } from '../hardware/profiles.ts';
import { architectureOf } from '../parts/architectures.ts';
import {
  backendsReport,
  deciderOf,
  frontendCountOf,
  hasRealStorage,
  type Topology,
  usedByPolicy,
} from '../topology.ts';
import type { RefuseIf } from './finding.ts';

const USE_A_PROFILE = `Use hardware: ${listOf(Object.keys(profiles), 'or')}.`;

/** What `workload.service` needs. */
export function checkService(topology: Topology, refuseIf: RefuseIf): void {
  const { workload, hardware } = topology;
  if (workload?.service === undefined) return;
  const path = 'workload.service';
  refuseIf(
    hardware.costs === undefined,
    path,
    `hardware: native has no modelled CPU to spend it on. ${USE_A_PROFILE}`,
  );
  refuseIf(
    architectureOf(topology).hasOrigin,
    path,
    'caches only pass files on, and their origin has no modelled CPU. Remove it, or use another architecture.',
  );
  refuseIf(
    workload.service.isRecorded && !('trace' in workload.source),
    path,
    'only a trace has recorded durations. Write a distribution, such as { exponential: 1ms }.',
  );
}

export function checkReports(topology: Topology, refuseIf: RefuseIf): void {
  refuseIf(
    usedByPolicy(topology).includes('reports') && !backendsReport(topology) && !topology.frontend.proxy,
    'policy.name',
    `${topology.policy.name} asks back-ends what they are working on, and ` +
      (hasRealStorage(topology)
        ? 'with storage: real only the real server knows. Use modelled storage, or your own server.'
        : `with hardware: native only the real server knows. ${USE_A_PROFILE}`),
  );
}

export function checkFrontends(topology: Topology, refuseIf: RefuseIf): void {
  const { frontend, policy, hosts = [] } = topology;
  if (frontendCountOf(topology) === 1) return;
  const path = 'frontend.count';
  refuseIf(frontend.standby === true, path, 'a standby is for a single front-end. Remove one of the two.');
  refuseIf(
    frontend.proxy !== undefined,
    path,
    'a proxy runs only as a single front-end. Remove one of the two.',
  );
  refuseIf(
    usedByPolicy(topology).includes('oracle'),
    path,
    `${policy.name} needs one node to know every cache. Use one front-end, or another policy.`,
  );
  hosts.forEach(({ name }, index) =>
    refuseIf(
      /^frontend\d+$/.test(name),
      `hosts.${index}.name`,
      'the front-ends have such names. Choose another.',
    ),
  );
}

/** The queueing model's formulas are for one core, one read at a time, and one attempt at each request. */
export function checkModelsParts(topology: Topology, refuseIf: RefuseIf): void {
  const { engine, backends, workload, clients } = topology;
  if (engine !== 'model') return;
  const lacks = (what: string): string => `the model has ${what}. Use engine: simulate.`;
  const [{ cores, scheduling, neighbour, diskDepth }] = backends;
  refuseIf(
    Math.max(cores ?? 1, deciderOf(topology)?.cores ?? 1) > 1,
    'engine',
    `${lacks('one core for each node')} Or set cores: 1, if it is the profile that has more.`,
  );
  refuseIf(
    diskDepth !== undefined,
    'engine',
    `${lacks('disks that serve one read at a time')} Or set backends.diskDepth: 1, if it is the profile that has more.`,
  );
  refuseIf(scheduling !== undefined, 'backends.0.scheduling', lacks('no scheduler'));
  refuseIf(neighbour !== undefined, 'backends.0.neighbour', lacks('nodes of a steady speed'));
  refuseIf(workload?.service !== undefined, 'workload.service', lacks('requests that cost only their bytes'));
  refuseIf(clients.retries !== undefined, 'clients.retries', lacks('no single requests'));
  refuseIf(clients.hedgeMs !== undefined, 'clients.hedge', lacks('no single requests'));
}
