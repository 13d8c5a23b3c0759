import { versionOf } from '../../../nodes/host/extras.ts';
import { handsOff, type Topology } from '../../../topologies/topology.ts';
import { buildFolder } from '../../machine/build.ts';
import { inheritedLimits, machineLimits } from '../../machine/capacity.ts';
import { extrasOf, requireExtra } from '../../machine/extras.ts';
import { TOOLS_DIR } from '../../machine/project.ts';
import { apacheVersion, BASIC_TOOLS, requireTools, type Tool } from '../../machine/tools.ts';
import type { Runtime } from '../runtime.ts';
import { checkLimits } from './cgroups.ts';
import { hiddenSysctls } from './holder.ts';
import { enterThrough, openNamespaces } from './sandbox.ts';

const versions: Record<string, string> = {};

/** Hosts are namespaces, and run this machine's own programs. */
export const namespaces: Runtime = {
  async prepare(topology) {
    const extras = extrasOf(topology);
    extras.forEach(requireExtra);
    requireTools(toolsFor(topology));
    await checkLimits(topology);
    versions.apache ??= apacheVersion();
    for (const name of extras) versions[name] ??= versionOf(requireExtra(name));
    return {
      node: process.execPath,
      programsFolder: await buildFolder(),
      toolsFolder: TOOLS_DIR,
      versions: Object.fromEntries(['apache', ...extras].map((name) => [name, versions[name]])),
    };
  },
  limits: () => [...machineLimits(), ...inheritedLimits()],
  hiddenSysctls,
  open: openNamespaces,
  attach: enterThrough,
};

function toolsFor(topology: Topology): Tool[] {
  return [
    ...BASIC_TOOLS,
    ...(topology.backends.some(({ server }) => server === 'apache') ? (['apache2'] as const) : []),
    ...(handsOff(topology) ? (['nft'] as const) : []),
  ];
}
