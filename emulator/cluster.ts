import { EventEmitter } from 'node:events';
import { join } from 'node:path';
import { onInterrupt } from '../common/cleanup.ts';
import { InputError, RunError } from '../common/errors.ts';
import type { Sample } from '../engine/counters.ts';
import type { Snapshot } from '../engine/observation.ts';
import type { PolicyCode } from '../engine/user-policy.ts';
import { monotonicMs } from '../nodes/protocol/clock.ts';
import { docrootDir } from '../nodes/protocol/layout.ts';
import type { Report } from '../nodes/protocol/messages.ts';
import { type Host, hostsOf } from '../topologies/hosts.ts';
import { handsOff, isImpaired, linksOf, type Topology } from '../topologies/topology.ts';
import { buildFolder, type ProgramName } from './host/build.ts';
import { allowedCores, idleMsOf } from './host/cpu.ts';
import { TOOLS_DIR } from './host/project.ts';
import { extrasOf, requireExtra } from './host/extras.ts';
import { requireLinux, requireTools } from './host/tools.ts';
import { bestShaper } from './links/registry.ts';
import { buildNetwork, hostsFile } from './network.ts';
import { type NodeListener, NodeProcess } from './node-process.ts';
import { type Runtime, type Sandbox, SWITCHES } from './runtimes/runtime.ts';
import { stageServers } from './staging.ts';

export const DELAY_LINE = 'delay line';
/** A Linux bridge has 1,023 ports. */
const MOST_HOSTS = 1000;

export interface ClusterSetup {
  topology: Topology;
  /** The user's policy, if the topology names one. */
  policyCode?: PolicyCode;
  slowdown: number;
  runtime: Runtime;
  /** Puts in the files that the nodes need as they start. */
  stage?(sandbox: Sandbox): void;
}

/** Throws if this topology could not be emulated here. It is quick, so every point is checked before any runs. */
export function checkEmulation(topology: Topology): void {
  const hosts = hostsOf(topology).length;
  if (hosts > MOST_HOSTS)
    throw new InputError(`The topology has ${hosts} hosts. The emulator builds ${MOST_HOSTS} at most.`);
  requireLinux();
  extrasOf(topology).forEach(requireExtra);
  requireTools([
    ...(['sh', 'unshare', 'nsenter', 'mount', 'ip'] as const),
    ...(topology.backends.some(({ server }) => server === 'apache') ? (['apache2'] as const) : []),
    ...(handsOff(topology) ? (['nft'] as const) : []),
    ...(linksOf(topology).length > 0 ? (['tc'] as const) : []),
  ]);
}

/** Builds a cluster, lets `use` work with it, and removes it. If one of its processes dies, that is thrown. */
export async function withCluster<T>(
  { topology, policyCode, slowdown, runtime, stage }: ClusterSetup,
  use: (cluster: Cluster) => Promise<T>,
): Promise<T> {
  checkEmulation(topology);
  const build = await buildFolder();
  const hosts = hostsOf(topology);
  const docroots = topology.backends.flatMap(({ docroot }, group) =>
    docroot ? [[docrootDir(group), docroot]] : [],
  );
  const sandbox = await runtime.open({
    hosts: hosts.map(({ name }) => name),
    hostsFile: hostsFile(hosts),
    mounts: Object.fromEntries(docroots),
  });
  const cluster = new Cluster(topology, slowdown, sandbox);
  const withdraw = onInterrupt(() => cluster.close());
  try {
    return await Promise.race([
      cluster.start(build, { policyCode, stage }).then(() => use(cluster)),
      cluster.failure,
    ]);
  } finally {
    await cluster.close();
    withdraw();
  }
}

/** A running cluster. It emits `news` with each report that a node sends unasked. */
export class Cluster extends EventEmitter<{ news: [Report] }> implements NodeListener {
  readonly hosts: Host[];
  readonly nodes = new Map<string, NodeProcess>();
  /** What shapes the links. */
  shaper = 'none';
  /** Rejects with the first failure. */
  readonly failure: Promise<never>;
  closed = false;
  private fail!: (error: Promise<never>) => void;
  private readonly epochMs = monotonicMs();

  constructor(
    readonly topology: Topology,
    readonly slowdown: number,
    readonly sandbox: Sandbox,
  ) {
    super();
    this.hosts = hostsOf(topology);
    this.failure = new Promise((resolve) => (this.fail = resolve));
    sandbox.onLost((why) =>
      this.onFailure(Promise.resolve(new RunError(`The cluster's supervisor died: ${why}.`))),
    );
  }

  /** Emulated time. */
  nowMs(): number {
    return (monotonicMs() - this.epochMs) / this.slowdown;
  }

  async start(
    build: string,
    { policyCode, stage }: Pick<ClusterSetup, 'policyCode' | 'stage'>,
  ): Promise<void> {
    const { topology, sandbox, slowdown, epochMs, hosts } = this;
    const launch = (name: string, host: string, program: ProgramName): void =>
      void this.nodes.set(name, new NodeProcess(sandbox, name, host, join(build, `${program}.mjs`), this));
    // Programs load while the network is built, and touch it only when they are started.
    for (const { name, role } of hosts) launch(name, name, role);
    stageServers(sandbox, build);
    stage?.(sandbox);

    const links = linksOf(topology);
    const shaper = links.length > 0 ? await bestShaper(sandbox) : undefined;
    if (shaper) this.shaper = links.some(isImpaired) ? shaper.name : 'tbf';
    if (shaper?.needsDelayLine && links.some(isImpaired)) launch(DELAY_LINE, SWITCHES, 'delay-line');
    await buildNetwork(sandbox, topology, slowdown, shaper);

    // The front-end comes last, because it connects to the back-ends, perhaps through the delay line.
    const topologyJson = JSON.stringify(topology);
    const startNode = (node: NodeProcess): Promise<Report> =>
      node.ask({
        kind: 'start',
        start: { topologyJson, host: node.name, slowdown, epochMs, policyCode, toolsFolder: TOOLS_DIR },
      });
    await Promise.all([...this.nodes.values()].filter(({ name }) => name !== 'frontend').map(startNode));
    if (this.nodes.has('frontend')) await startNode(this.nodes.get('frontend')!);
  }

  async snapshot(): Promise<Snapshot> {
    const [atMs, hostIdleMs] = [this.nowMs(), idleMsOf(allowedCores())];
    const samples = [...this.nodes].map(async ([name, node]) => {
      const report = await node.ask({ kind: 'sample', sample: {} });
      return [name, (report as { sample: Sample }).sample];
    });
    return { atMs, hostIdleMs, samples: Object.fromEntries(await Promise.all(samples)) };
  }

  onNews(report: Report): void {
    this.emit('news', report);
  }

  onFailure(error: Promise<RunError>): void {
    if (this.closed) return;
    this.closed = true; // so that only the first death is told, and not those that follow from it
    this.fail(error.then((reason) => Promise.reject(reason)));
  }

  close(): Promise<void> {
    this.closed = true;
    return this.sandbox.close();
  }
}
