import { release } from 'node:os';
import { join } from 'node:path';
import { BatonnetError } from '../../common/errors.ts';
import { loadRenderer } from '../../reports/render.ts';
import { loadExperiment } from '../../topologies/load.ts';
import type { Topology } from '../../topologies/topology.ts';
import { type ClusterSetup, prepareEmulation, withCluster } from '../cluster.ts';
import { quoted, runScript } from '../runtimes/script.ts';
import { PROJECT_DIR } from './project.ts';
import { REAL_KERNEL_REMEDY } from './remedies.ts';
import { requireLinux, requireTools, type Tool, TOOL_PACKAGES } from './tools.ts';

export interface Probe {
  name: string;
  /** Null if it was not tried, because something that it needs has failed. */
  ok: boolean | null;
  /** What was found, or what is wrong and its remedy. */
  detail: string;
  /** Few topologies need it, so the machine passes without it. */
  optional?: true;
}

const SMALLEST_CLUSTER = ['clients.count=1', 'backends.count=1'];
const FETCH =
  "fetch('http://cluster/').then((reply) => process.exit(reply.ok ? 0 : 1)); setTimeout(process.exit, 10000, 1)";

type Setup = Pick<ClusterSetup, 'runtime' | 'onNote'>;

/** Finds out what this machine can do by doing it: each probe after the first few builds a small cluster. */
export async function probeHost(setup: Setup): Promise<Probe[]> {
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
    if (setup.runtime === 'namespaces')
      requireTools((Object.keys(TOOL_PACKAGES) as Tool[]).filter((tool) => tool !== 'cc'));
    return `Linux ${release()}, Node ${process.versions.node}`;
  });
  const isBuilt = await probe(
    setup.runtime === 'docker' ? 'Engine and image' : 'Native parts',
    hasTools,
    async () => {
      const { versions } = await prepareEmulation({ ...setup, topology: topologyWith([]) });
      return `built, with ${Object.entries(versions)
        .map((pair) => pair.join(' '))
        .join(', ')}`;
    },
  );
  const works = await probe('Relay', isBuilt, () =>
    fetchThrough(setup, 'mechanism=relay').then(
      () => `fetched a page from Apache, with --runtime ${setup.runtime}`,
    ),
  );
  await probe('Handoff', works, () =>
    fetchThrough(setup, 'mechanism=handoff').then(() => 'moved a connection with TCP_REPAIR'),
  );
  await probe('Forwarding in the kernel', works, () =>
    fetchThrough(setup, 'frontend.forwarder=kernel').then(() => 'with an nftables map'),
  );
  probes.at(-1)!.optional = true;
  await probe(
    'Shaped links',
    works,
    async () =>
      `with ${await fetchThrough(setup, 'mechanism=relay', 'clients.link={rate: 100Mbit, delay: 1ms}')}`,
  );
  const limited = ['mechanism=relay', 'hardware=native', 'backends.limits={cpu: 0.5, memory: 256MB}'];
  await probe('Limits', works, () =>
    fetchThrough(setup, ...limited).then(() => 'CPU and memory, through cgroups'),
  );
  probes.at(-1)!.optional = true;
  return probes;
}

function topologyWith(settings: string[]): Topology {
  const file = join(PROJECT_DIR, 'topologies/examples/starter.yaml');
  return loadExperiment(file, [...SMALLEST_CLUSTER, ...settings]).points[0].topology;
}

/** Returns the name of the shaper. */
async function fetchThrough(setup: Setup, ...settings: string[]): Promise<string> {
  const topology = topologyWith(settings);
  const { node } = await prepareEmulation({ ...setup, topology });
  return withCluster({ ...setup, topology, slowdown: 1 }, async ({ sandbox, shaper }) => {
    await runScript(sandbox, 'client1', {
      purpose: 'fetch a page through the cluster',
      lines: [[node, '-e', FETCH].map(quoted).join(' ')],
      remedy: REAL_KERNEL_REMEDY,
    });
    return shaper;
  });
}
