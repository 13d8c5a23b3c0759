import { InputError } from '../../../common/errors.ts';
import { mechanismOf } from '../../../topologies/parts/mechanisms.ts';
import { servers } from '../../../topologies/parts/servers.ts';
import { hasRealStorage, isTraditional, type Topology } from '../../../topologies/topology.ts';
import { buildFolder } from '../../machine/build.ts';
import { inheritedLimits, machineLimits } from '../../machine/capacity.ts';
import { installedVersion, requireExtra, stockProgramsFor } from '../../machine/extras.ts';
import { TOOLS_DIR } from '../../machine/project.ts';
import { BASIC_TOOLS, requireTools, type Tool } from '../../machine/tools.ts';
import { requireLoopDevices } from '../../real-storage.ts';
import type { Runtime } from '../runtime.ts';
import { whileTethered } from '../tether.ts';
import { checkLimits } from './cgroups.ts';
import { hiddenSysctls } from './supervisor.ts';
import { enterHost, openNamespaces } from './sandbox.ts';

const versions: Record<string, string> = {};

/** Hosts are namespaces, and run this machine's own programs. */
export const namespaces: Runtime = {
  async prepare(topology) {
    if (topology.backends.some(({ own }) => own?.image !== undefined))
      throw new InputError('backends.image needs Docker. Add --runtime docker, or use backends.command.');
    if (hasRealStorage(topology)) requireLoopDevices();
    const programs = stockProgramsFor(topology);
    programs.filter((program) => program.isExtra).forEach(requireExtra);
    requireTools(toolsFor(topology));
    await checkLimits(topology);
    for (const program of programs) versions[program.name] ??= installedVersion(program);
    return {
      node: process.execPath,
      programsFolder: await buildFolder(),
      toolsFolder: TOOLS_DIR,
      versions: Object.fromEntries(programs.map(({ name }) => [name, versions[name]])),
    };
  },
  limits: () => [...machineLimits(), ...inheritedLimits()],
  hiddenSysctls,
  open: openNamespaces,
  attach: (attachPoint, command) =>
    whileTethered((variables) => enterHost(attachPoint, command, 'stdout', true, variables)),
};

function toolsFor(topology: Topology): Tool[] {
  const programs = topology.backends.map(({ server }) => servers[server].program);
  return [
    ...BASIC_TOOLS,
    ...new Set(programs.flatMap((program) => (program?.isExtra === false ? [program.command] : []))),
    ...(isTraditional(topology) ? [] : mechanismOf(topology).needs),
    ...(hasRealStorage(topology) ? (['mke2fs'] as const) : []),
  ];
}
