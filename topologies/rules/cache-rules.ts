import { listOf } from '../../common/text.ts';
import { policyKinds } from '../../policies/registry.ts';
import { architectureOf } from '../parts/architectures.ts';
import type { RefuseIf } from './finding.ts';
import { cooperationOf, type Topology } from '../topology.ts';

/** Caches, and only they, take a scheme of cooperation as their policy. */
export function checkScheme(topology: Topology, refuseIf: RefuseIf): void {
  const { policy } = topology;
  const { hasOrigin } = architectureOf(topology);
  const isScheme = cooperationOf(topology) !== undefined;
  const schemes = Object.keys(policyKinds).filter((name) => policyKinds[name].cooperation);
  refuseIf(
    isScheme && !hasOrigin,
    'policy.name',
    `${policy.name} is for cooperating caches. Add architecture: caches.`,
  );
  refuseIf(
    hasOrigin && !isScheme,
    policy.module ? 'policy.module' : 'policy.name',
    `caches have their own schemes. Use ${listOf(schemes, 'or')}.`,
  );
}

/** What `architecture: caches` cannot have, and what only it can. */
export function checkCaches(topology: Topology, refuseIf: RefuseIf): void {
  const { engine, workload, backends, failures } = topology;
  if (!architectureOf(topology).hasOrigin)
    return refuseIf(failures !== undefined, 'failures', 'only caches fail at random. Use faults.');
  refuseIf(
    engine === 'model' && cooperationOf(topology) !== undefined,
    'engine',
    'the model has no caches. Use engine: simulate.',
  );
  refuseIf(
    workload?.protocol === 'http/1.1',
    'workload.protocol',
    'with caches, the workload has one request on each connection. Remove it.',
  );
  refuseIf(
    workload?.warmupEngine !== undefined,
    'workload.warmupEngine',
    'a real cache must really fetch what it holds. Remove it.',
  );
  backends.forEach(({ docroot, region }, index) => {
    refuseIf(
      index > 0 && docroot !== undefined && docroot !== backends[0].docroot,
      `backends.${index}.docroot`,
      'there is one origin, and it serves the docroot of the first group. Give it there.',
    );
    refuseIf(
      (region === undefined) !== (backends[0].region === undefined),
      `backends.${index}.region`,
      'give every group a region, or none.',
    );
  });
}
