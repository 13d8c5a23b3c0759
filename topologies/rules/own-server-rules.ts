import { architectureOf } from '../parts/architectures.ts';
import type { Topology } from '../topology.ts';
import type { RefuseIf } from './finding.ts';

/** What `backends.command` and `backends.image` need. */
export function checkOwnServers(topology: Topology, refuseIf: RefuseIf): void {
  const { backends, engine, hardware } = topology;
  backends.forEach(({ own }, index) => {
    if (own === undefined) return;
    const path = `backends.${index}.${own.image === undefined ? 'command' : 'image'}` as const;
    refuseIf(engine !== 'emulate', path, 'a real program cannot be simulated. Use engine: emulate.');
    refuseIf(
      hardware.costs !== undefined && engine === 'emulate',
      path,
      `your own server does real work, so ${hardware.base} cannot say what that costs. Use hardware: native.`,
    );
    refuseIf(architectureOf(topology).hasOrigin, path, 'the caches are built in. Use another architecture.');
  });
}

/** What `workload.urls: logged` needs. */
export function checkUrls(topology: Topology, refuseIf: RefuseIf): void {
  const { workload, backends, engine } = topology;
  if (workload?.urls !== 'logged' || engine !== 'emulate') return;
  const path = 'workload.urls';
  const reasons: [boolean, string][] = [
    [!('trace' in workload.source), 'only a log has URLs of its own. Use workload.trace, or remove it.'],
    [workload.hot !== undefined, 'the targets that hot adds have no URLs. Keep one.'],
    [
      architectureOf(topology).hasOrigin,
      'caches know files only by their numbers. Use another architecture.',
    ],
    [
      backends.some(({ own, docroot }) => (own ?? docroot) === undefined),
      "the back-ends have no files at the log's URLs. Give them your own server in backends.command, or the site in backends.docroot.",
    ],
    [
      workload.check !== 'status',
      'a log does not have the bytes of its replies. Add workload.check: status.',
    ],
    [workload.warmupEngine !== undefined, 'the simulator has no URLs. Remove workload.warmupEngine.'],
  ];
  const message = reasons.find(([holds]) => holds)?.[1];
  refuseIf(message !== undefined, path, message!);
}
