import { join } from 'node:path';
import { BatonnetError, HostError } from '../../common/errors.ts';
import { loadRenderer } from '../../reports/render.ts';
import { loadExperiment } from '../../topologies/load.ts';
import { withCluster } from '../cluster.ts';
import { execOnHost } from '../exec.ts';
import { DEFAULT_RUNTIME, runtimes } from '../runtimes/registry.ts';
import { buildFolder } from './build.ts';
import { PROJECT_DIR } from './project.ts';
import { apacheVersion, requireLinux, requireTools, type Tool, TOOL_PACKAGES } from './tools.ts';

export interface Probe {
  name: string;
  /** Null if it was not tried, because something that it needs has failed. */
  ok: boolean | null;
  /** What was found, or what is wrong and its remedy. */
  detail: string;
}

const SMALLEST_CLUSTER = ['clients.count=1', 'backends.count=1'];
const FETCH =
  "fetch('http://cluster/').then((reply) => process.exit(reply.ok ? 0 : 1)); setTimeout(process.exit, 10000, 1)";

/** Finds out what this machine can do by doing it: each probe after the first few builds a small cluster. */
export async function probeHost(): Promise<Probe[]> {
  const probes: Probe[] = [];
  async function probe(name: string, canTry: boolean, attempt: () => Promise<string>): Promise<boolean> {
    try {
      probes.push(
        canTry ? { name, ok: true, detail: await attempt() } : { name, ok: null, detail: 'not tried' },
      );
      return canTry;
    } catch (error) {
      if (!(error instanceof BatonnetError)) throw error;
      probes.push({ name, ok: false, detail: error.message });
      return false;
    }
  }

  await probe('Figures', true, () => loadRenderer().then(() => 'PNG, SVG and PDF'));
  const hasTools = await probe('Programs', true, async () => {
    requireLinux();
    requireTools((Object.keys(TOOL_PACKAGES) as Tool[]).filter((tool) => tool !== 'cc'));
    return `Node ${process.versions.node}, Apache ${apacheVersion()}, iproute2, nftables, util-linux`;
  });
  const isBuilt = await probe('Native parts', hasTools, () => buildFolder().then(() => 'built'));
  const works = await probe('Relay', isBuilt, () =>
    fetchThrough('mechanism=relay').then(() => 'fetched a page from Apache, in private namespaces'),
  );
  await probe('Handoff', works, () =>
    fetchThrough('mechanism=handoff').then(() => 'moved a connection with TCP_REPAIR'),
  );
  await probe(
    'Shaped links',
    works,
    async () => `with ${await fetchThrough('mechanism=relay', 'clients.link={rate: 100Mbit, delay: 1ms}')}`,
  );
  return probes;
}

/** Returns the name of the shaper. */
function fetchThrough(...settings: string[]): Promise<string> {
  const file = join(PROJECT_DIR, 'topologies/examples/starter.yaml');
  const [{ topology }] = loadExperiment(file, [...SMALLEST_CLUSTER, ...settings]).points;
  return withCluster({ topology, slowdown: 1, runtime: runtimes[DEFAULT_RUNTIME] }, async (cluster) => {
    if ((await execOnHost(cluster, 'client1', [process.execPath, '-e', FETCH], 'ignore')) === 0)
      return cluster.shaper;
    throw new HostError(
      'A request through the cluster failed. Batonnet needs a real Linux kernel, not a sandbox such as gVisor or WSL 1.',
    );
  });
}
