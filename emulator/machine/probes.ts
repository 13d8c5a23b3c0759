import { release } from 'node:os';
import { join } from 'node:path';
import { BatonnetError, HostError } from '../../common/errors.ts';
import { listOf } from '../../common/text.ts';
import { loadLibpcap } from '../../nodes/monitor/packets/libpcap.ts';
import { loadRenderer } from '../../reports/figures/render.ts';
import { setupCommand } from '../../reports/setup-command.ts';
import { loadExperiment } from '../../topologies/loader/load.ts';
import { DEFAULT_SERVER, type ServerKind, servers } from '../../topologies/parts/servers.ts';
import type { Topology } from '../../topologies/topology.ts';
import { type ClusterSetup, prepareEmulation, withCluster } from '../cluster.ts';
import { delayLine } from '../links/delay-line.ts';
import { startSupervisor } from '../runtimes/namespaces/supervisor.ts';
import { quoted, runScript } from '../runtimes/script.ts';
import { buildFolder } from './build.ts';
import { findStockProgram, installedVersion } from './extras.ts';
import { PROJECT_DIR } from './project.ts';
import { REAL_KERNEL_REMEDY, socketBuffersRemedy } from './remedies.ts';
import { BASIC_TOOLS, requireLinux, requireTools } from './tools.ts';

export interface Probe {
  name: string;
  /** Null if it was not tried, because something that it needs has failed. */
  ok: boolean | null;
  /** What was found, or what is wrong and its remedy. */
  detail: string;
  /** Few topologies need it, so the machine passes without it. */
  optional?: true;
}

/** One thing to try. `attempt` gives what it found, or throws what is wrong. */
interface Check {
  name: string;
  /** The checks without which it cannot be tried. */
  needs?: string[];
  optional?: true;
  attempt(): string | Promise<string>;
}

const SMALLEST_CLUSTER = ['clients.count=1', 'backends.count=1'];
const FETCH =
  "http.get('http://cluster/', (reply) => process.exit(reply.statusCode === 200 ? 0 : 1)); setTimeout(process.exit, 10000, 1)";

type Setup = Pick<ClusterSetup, 'runtime' | 'onNote'>;

/** Finds out what this machine can do by doing it. A failure stops only the checks that cannot work without it. */
export async function probeHost(setup: Setup): Promise<Probe[]> {
  const probes: Probe[] = [];
  for (const { name, needs = [], optional, attempt } of checksFor(setup)) {
    const lacked = needs.filter((need) => !probes.find((probe) => probe.name === need)!.ok);
    const outcome =
      lacked.length > 0
        ? { ok: null, detail: `not tried: it needs ${listOf(lacked, 'and')}` }
        : await outcomeOf(attempt);
    probes.push({ name, ...outcome, ...(optional && { optional }) });
  }
  return probes;
}

async function outcomeOf(attempt: Check['attempt']): Promise<Pick<Probe, 'ok' | 'detail'>> {
  try {
    return { ok: true, detail: await attempt() };
  } catch (error) {
    if (!(error instanceof BatonnetError)) throw error;
    return { ok: false, detail: error.message };
  }
}

function checksFor(setup: Setup): Check[] {
  const isDocker = setup.runtime === 'docker';
  const foundations = isDocker ? dockerChecks(setup) : namespaceChecks();
  return [
    { name: 'Figures', attempt: () => loadRenderer().then(() => 'PNG, SVG and PDF') },
    {
      name: 'Monitor',
      optional: true,
      attempt() {
        loadLibpcap(setupCommand('--monitor'));
        return 'reads packets with libpcap';
      },
    },
    {
      name: 'Linux',
      attempt() {
        requireLinux();
        return `${release()} on ${process.arch}`;
      },
    },
    ...foundations,
    ...(isDocker ? [] : machineChecks()),
    ...clusterChecks(setup).map((check) => ({ ...check, needs: foundations.map(({ name }) => name) })),
  ];
}

/** What every cluster of namespaces needs. */
function namespaceChecks(): Check[] {
  const needs = ['Linux'];
  return [
    {
      name: 'Programs',
      needs,
      attempt() {
        requireTools(BASIC_TOOLS);
        return `Node ${process.versions.node}, ${BASIC_TOOLS.join(', ')}`;
      },
    },
    {
      name: 'Native parts',
      needs,
      attempt: () => buildFolder().then(() => "the C code and the hosts' programs are compiled"),
    },
    {
      name: 'Namespaces',
      needs,
      async attempt() {
        requireTools(['sh', 'unshare', 'mount']);
        const supervisor = await startSupervisor({});
        await supervisor.end();
        return supervisor.mapsUser ? 'made without root, in a user namespace' : 'made as root';
      },
    },
  ];
}

function dockerChecks(setup: Setup): Check[] {
  async function attempt(): Promise<string> {
    const { versions } = await prepareEmulation({ ...setup, topology: topologyWith([]) });
    const programs = Object.entries(versions).map((pair) => pair.join(' '));
    return `built, with ${programs.join(', ')}`;
  }
  return [{ name: 'Engine and image', needs: ['Linux'], attempt }];
}

/** What a cluster of namespaces can do without. */
function machineChecks(): Check[] {
  return [
    ...Object.values(servers).flatMap(serverChecks),
    {
      name: 'Large socket buffers',
      needs: ['Linux'],
      optional: true,
      attempt() {
        const remedy = socketBuffersRemedy();
        if (remedy) throw new HostError(`A capture or the delay line may drop large packets. ${remedy}`);
        return 'for captures and the delay line';
      },
    },
  ];
}

/** A server that set-up installs must be there. An extra one is looked for only when a topology uses it. */
function serverChecks({ label, program }: ServerKind): Check[] {
  if (program === null || program.isExtra) return [];
  const attempt = (): string => {
    requireTools([program.command]);
    return installedVersion(program);
  };
  return [{ name: label, needs: ['Linux'], attempt }];
}

/** Each builds a small cluster. */
function clusterChecks(setup: Setup): Check[] {
  const { program } = servers[DEFAULT_SERVER];
  const isMissing = setup.runtime !== 'docker' && program && !findStockProgram(program);
  const server = isMissing ? 'builtin' : DEFAULT_SERVER;
  const fetch = (...settings: string[]): Promise<string> =>
    fetchThrough(setup, [`backends.server=${server}`, ...settings]);
  const realStorage: Check = {
    name: 'Real storage',
    optional: true,
    attempt: () =>
      fetch('mechanism=relay', 'backends.storage=real', 'backends.disk.iops=100').then(
        () => 'read a page from a throttled loop device',
      ),
  };
  return [
    {
      name: 'Relay',
      attempt: () =>
        fetch('mechanism=relay').then(
          () => `fetched a page from ${servers[server].label}, with --runtime ${setup.runtime}`,
        ),
    },
    {
      name: 'Handoff',
      attempt: () =>
        fetch('mechanism=handoff').then(() => 'moved an open connection from the front-end to a back-end'),
    },
    {
      name: 'Forwarding in the kernel',
      optional: true,
      attempt: () => fetch('frontend.forwarder=kernel').then(() => 'frontend.forwarder: kernel works'),
    },
    {
      name: 'Shaped links',
      attempt: () =>
        fetch('mechanism=relay', 'clients.link={rate: 100Mbit, delay: 1ms}').then((shaper) =>
          shaper === delayLine.name ? `with Batonnet's own delay line (${shaper})` : `with ${shaper}`,
        ),
    },
    {
      name: 'Limits',
      optional: true,
      attempt: () =>
        fetch('mechanism=relay', 'hardware=native', 'backends.limits={cpu: 0.5, memory: 256MB}').then(
          () => 'CPU and memory, through cgroups',
        ),
    },
    ...(setup.runtime === 'docker' || isMissing ? [] : [realStorage]),
  ];
}

function topologyWith(settings: string[]): Topology {
  const file = join(PROJECT_DIR, 'topologies/examples/starter.yaml');
  return loadExperiment(file, [...SMALLEST_CLUSTER, ...settings]).points[0].topology;
}

/** Returns the name of the shaper. */
async function fetchThrough(setup: Setup, settings: string[]): Promise<string> {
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
