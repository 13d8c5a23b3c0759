import { HostError } from '../../../common/errors.ts';
import { versionIn } from '../../../nodes/host/extras.ts';
import { hostsOf, namesOf } from '../../../topologies/hosts.ts';
import { hasRealStorage, type Topology } from '../../../topologies/topology.ts';
import { machineLimits } from '../../machine/capacity.ts';
import { type NamedProgram, stockProgramsFor } from '../../machine/extras.ts';
import { SOMAXCONN } from '../../network/sysctls.ts';
import { bootId } from '../owner.ts';
import { type Runtime, SWITCHES } from '../runtime.ts';
import { runScript } from '../script.ts';
import { whileTethered } from '../tether.ts';
import { hostSettings, switchesSettings } from './containers.ts';
import { asking, REMOTE_ENGINE, engine } from './engine.ts';
import { execForUser, execIn } from './exec.ts';
import { baseName, findOrBuildImage, findUsersImage, INSIDE } from './image.ts';
import { openContainers } from './sandbox.ts';

interface Image {
  name: string;
  versions: Record<string, string>;
}

/** By the names of their stock programs. A sweep keeps to the images that it started with. */
const images = new Map<string, Image>();

/** Hosts are containers, and run the programs of an image that is built on first use. */
export const docker: Runtime = {
  async prepare(topology, onNote) {
    if (hasRealStorage(topology))
      throw new HostError(
        'backends.storage: real needs devices and cgroups of its own. Leave out --runtime docker.',
      );
    const { api, canLimit } = await engine();
    for (const { limits } of hostsOf(topology)) {
      const lacked =
        limits?.cores && !canLimit.cpu ? 'cpu' : limits?.memoryBytes && !canLimit.memory ? 'memory' : '';
      if (lacked)
        throw new HostError(
          `Cannot set limits.${lacked}: this Docker engine has no such cgroup. Use one that runs as root, or remove it.`,
        );
    }
    const { versions } = await imageFor(topology, onNote);
    const usersImages = new Set(topology.backends.flatMap(({ own }) => own?.image ?? []));
    const ids: Record<string, string> = {};
    for (const name of usersImages) ids[`image ${name}`] = await findUsersImage(api, name, onNote);
    return { ...INSIDE, versions: { ...versions, ...ids } };
  },

  limits: machineLimits,

  // The engine refuses a container with a sysctl that it lacks, so this does not wait to find out.
  hiddenSysctls: async () => ((await engine()).usesUserNamespace ? [SOMAXCONN] : []),

  async open(topology, commandHosts = []) {
    const hosts = hostsOf(topology);
    const hidden = await docker.hiddenSysctls();
    const ExtraHosts = namesOf(hosts).map((pair) => pair.join(':'));
    return openContainers((await engine()).api, (await imageFor(topology)).name, {
      switches: switchesSettings(topology),
      hosts: Object.fromEntries(
        hosts.map((host) => [
          host.name,
          { ...hostSettings(host, topology, commandHosts.includes(host.name), hidden), ExtraHosts },
        ]),
      ),
    });
  },

  async attach({ runtimeArgs: [id, folder] }, command) {
    const container = (await engine()).api.getContainer(id);
    const target = { container, signal: new AbortController().signal };
    return whileTethered(
      (variables) => execForUser(target, command, 'stdout', true, folder, variables),
      (watcher) => execIn(target, { Cmd: watcher }),
    );
  },
};

async function imageFor(topology: Topology, onNote?: (text: string) => void): Promise<Image> {
  const programs = stockProgramsFor(topology);
  const key = programs.map(({ name }) => name).join();
  if (!images.has(key)) {
    const extras = programs.filter((program) => program.isExtra);
    const name = await asking('find the image', findOrBuildImage((await engine()).api, extras, onNote));
    images.set(key, { name, versions: await versionsIn(name, programs) });
  }
  return images.get(key)!;
}

/** Tries the image in one container, which also shows whether that runs on our own kernel. */
async function versionsIn(image: string, stockPrograms: NamedProgram[]): Promise<Record<string, string>> {
  const { api, version } = await engine();
  const programs = [{ name: 'node', command: 'node', versionFlag: '-v' }, ...stockPrograms];
  const sandbox = await openContainers(api, image, { switches: {}, hosts: {} });
  const printed = await runScript(sandbox, SWITCHES, {
    purpose: `use the image ${image}`,
    lines: [
      'tr -d - < /proc/sys/kernel/random/boot_id',
      ...programs.map(({ command, versionFlag }) => `${command} ${versionFlag} 2>&1 | head -n 1`),
    ],
    remedy: 'Choose another base with BATONNET_DOCKER_BASE.',
  }).finally(() => sandbox.close());
  const [boot, ...lines] = printed.split('\n');
  if (boot !== bootId()) throw new HostError(REMOTE_ENGINE);
  const versions = programs.map(({ name }, index) => [name, versionIn(lines[index])]);
  return { ...Object.fromEntries(versions), docker: version, base: baseName() };
}
