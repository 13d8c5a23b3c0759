import { suggest } from '../../common/suggest.ts';
import type { KeyPath } from '../file.generated.ts';
import { hostsOf, namesOf } from '../hosts.ts';
import type { RefuseIf } from './finding.ts';
import type { Topology } from '../topology.ts';

/** Words that name something else in some cluster. */
const TAKEN =
  /^(all|localhost|external|internal|switches|frontend|standby|dispatcher|origin|dns|monitor|sh|(client|backend)\d+|.*-internal)$/;

/** A user's own hosts, switches and links must form one tree with the external switch. */
export function checkNetwork(topology: Topology, refuseIf: RefuseIf): void {
  const { hosts = [], switches = [], links = [], clients, engine, workload } = topology;
  for (const key of ['hosts', 'switches', 'links'] as const)
    refuseIf(
      topology[key] !== undefined && (engine !== 'emulate' || workload?.warmupEngine === 'simulate'),
      key,
      'only the emulator has these. Use engine: emulate and no warmupEngine, or remove them.',
    );

  const names = namesOf(hostsOf({ ...topology, hosts: [] })).map(([name]) => name);
  const claim = (name: string, path: KeyPath): void => {
    refuseIf(names.includes(name) || TAKEN.test(name), path, `the name ${name} is taken. Choose another.`);
    names.push(name);
  };
  switches.forEach((name, index) => claim(name, `switches.${index}`));
  hosts.forEach(({ name }, index) => claim(name, `hosts.${index}.name`));

  const known = ['external', ...switches];
  const isKnown = (name: string, path: KeyPath): boolean => {
    const advice =
      name === 'internal'
        ? 'A host joins that one with internalLink.'
        : names.includes(name)
          ? 'A host has its own link, and joins a switch with the key switch.'
          : `Add it to switches. ${suggest(name, known)}`;
    refuseIf(!known.includes(name), path, `${name} is not a switch that this can join. ${advice}`);
    return known.includes(name);
  };
  if (clients.switch) isKnown(clients.switch, 'clients.switch');
  hosts.forEach((host, index) => host.switch && isKnown(host.switch, `hosts.${index}.switch`));

  /** Switches that are joined so far share one set. */
  const joined = new Map(known.map((name) => [name, new Set([name])]));
  links.forEach(({ between }, index) => {
    const path = `links.${index}.between` as const;
    if (!between.every((name) => isKnown(name, path))) return;
    const [one, other] = between.map((name) => joined.get(name)!);
    refuseIf(
      one === other,
      path,
      'these are already joined, and frames would go round a loop for ever. Remove one link.',
    );
    for (const name of other) joined.set(name, one.add(name));
  });
  switches.forEach((name, index) =>
    refuseIf(
      !joined.get('external')!.has(name),
      `switches.${index}`,
      `no link leads from ${name} to the cluster. Add to links: { between: [${name}, external] }.`,
    ),
  );
}
