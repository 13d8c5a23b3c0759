import { listOf } from '../../common/text.ts';
import { policyKinds } from '../../policies/registry.ts';
import type { Mapping } from '../keys/fields.ts';
import { groupPath, type RefuseIf } from './rules.ts';
import { cooperationOf, type Topology } from '../topology.ts';

/** What `architecture: caches` cannot have, and what only it can. */
export function checkCaches(topology: Topology, refuseIf: RefuseIf, written: Mapping): void {
  const { architecture, policy, mechanism, engine, workload, backends, failures } = topology;
  const isScheme = cooperationOf(topology) !== undefined;
  if (architecture !== 'caches') {
    refuseIf(
      isScheme,
      ['policy', 'name'],
      `${policy.name} is for cooperating caches. Add architecture: caches.`,
    );
    return refuseIf(failures !== undefined, ['failures'], 'only caches fail at random. Use faults.');
  }
  const schemes = Object.keys(policyKinds).filter((name) => policyKinds[name].cooperation);
  refuseIf(
    !isScheme,
    ['policy', policy.module ? 'module' : 'name'],
    `caches have their own schemes. Use ${listOf(schemes, 'or')}.`,
  );
  refuseIf(
    mechanism !== 'relay',
    ['mechanism'],
    'a cache answers its clients itself, and hands nothing off. Remove it.',
  );
  refuseIf(engine === 'model' && isScheme, ['engine'], 'the model has no caches. Use engine: simulate.');
  refuseIf(
    workload?.protocol === 'http/1.1',
    ['workload', 'protocol'],
    'with caches, the workload has one request on each connection. Remove it.',
  );
  refuseIf(
    workload?.warmupEngine !== undefined,
    ['workload', 'warmupEngine'],
    'a real cache must really fetch what it holds. Remove it.',
  );
  backends.forEach(({ docroot, region }, index) => {
    const path = groupPath(written, index);
    refuseIf(
      index > 0 && docroot !== undefined && docroot !== backends[0].docroot,
      [...path, 'docroot'],
      'there is one origin, and it serves the docroot of the first group. Give it there.',
    );
    refuseIf(
      (region === undefined) !== (backends[0].region === undefined),
      [...path, 'region'],
      'give every group a region, or none.',
    );
  });
}
