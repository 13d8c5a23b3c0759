import { EventEmitter } from 'node:events';
import { onInterrupt } from '../common/cleanup.ts';
import { RunError } from '../common/errors.ts';
import type { Sample } from '../engine/counters.ts';
import type { Snapshot } from '../engine/observation.ts';
import type { PolicyCode } from '../engine/user-policy.ts';
import { monotonicMs } from '../nodes/protocol/clock.ts';
import type { Report } from '../nodes/protocol/messages.ts';
import { type Host, hostsOf } from '../topologies/hosts.ts';
import { isImpaired, type Limits, linksOf, type Topology } from '../topologies/topology.ts';
import type { ProgramName } from './host/bundle.ts';
import { allowedCores, idleMsOf } from './host/cpu.ts';
import { requireLinux } from './host/tools.ts';
import { bestShaper } from './links/registry.ts';
import { buildNetwork } from './network.ts';
import { nodeCommand, type NodeListener, NodeProcess } from './node-process.ts';
import { runtimes } from './runtimes/registry.ts';
import { type Installation, type Sandbox, SWITCHES } from './runtimes/runtime.ts';
import { stageServers } from './staging.ts';

export const DELAY_LINE = 'delay line';

export interface ClusterSetup {
  topology: Topology;
  /** The user's policy, if the topology names one. */
  policyCode?: PolicyCode;
  slowdown: number;
  /** The name of the way in which hosts are isolated. */
  runtime: string;
  /** The host on which a user's command will run, if one will. */
  commandHost?: string;
  /** Puts in the files that the nodes need as they start. */
  stage?(sandbox: Sandbox, installation: Installation): Promise<void>;
  onNote?(text: string): void;
}

/** Throws if this topology could not be emulated here. Every point is prepared before any runs. */
export async function prepareEmulation({
  topology,
  runtime,
  onNote,
}: Pick<ClusterSetup, 'topology' | 'runtime' | 'onNote'>): Promise<Installation> {
  requireLinux();
  return (await runtimes[runtime]()).prepare(topology, onNote);
}

/** Builds a cluster, lets `use` work with it, and removes it. If one of its processes dies, that is thrown. */
export async function withCluster<T>(setup: ClusterSetup, use: (cluster: Cluster) => Promise<T>): Promise<T> {
  const { topology, slowdown, runtime, commandHost } = setup;
  const installation = await prepareEmulation(setup);
  const sandbox = await (await runtimes[runtime]()).open(topology, commandHost);
  const cluster = new Cluster(topology, slowdown, sandbox);
  const withdraw = onInterrupt(() => cluster.close());
  try {
    return await Promise.race([cluster.start(installation, setup).then(() => use(cluster)), cluster.failure]);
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
    installation: Installation,
    { policyCode, stage }: Pick<ClusterSetup, 'policyCode' | 'stage'>,
  ): Promise<void> {
    const { topology, sandbox, slowdown, epochMs, hosts } = this;
    const { node, programsFolder, toolsFolder } = installation;
    const launch = (name: string, host: string, program: ProgramName, limits?: Limits): void => {
      const child = sandbox.spawn(host, nodeCommand(node, `${programsFolder}/${program}.mjs`));
      this.nodes.set(name, new NodeProcess(name, child, this, limits));
    };
    // Programs load while the network is built, and touch it only when they are started.
    for (const { name, role, limits } of hosts) launch(name, name, role, limits);
    await stageServers(sandbox, installation);
    await stage?.(sandbox, installation);

    const links = linksOf(topology);
    const shaper = links.length > 0 ? await bestShaper(sandbox) : undefined;
    if (shaper) this.shaper = links.some(isImpaired) ? shaper.name : 'tbf';
    if (shaper?.needsDelayLine && links.some(isImpaired)) launch(DELAY_LINE, SWITCHES, 'delay-line');
    await buildNetwork(sandbox, topology, slowdown, shaper);

    // The front-end comes last, because it connects to the back-ends, perhaps through the delay line.
    const topologyJson = JSON.stringify(topology);
    const startNode = (one: NodeProcess): Promise<Report> => {
      const [host, asUser] = [one.name, sandbox.asUserOn(one.name)];
      return one.ask({
        kind: 'start',
        start: { topologyJson, host, slowdown, epochMs, policyCode, toolsFolder, asUser },
      });
    };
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
