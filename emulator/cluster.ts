import { EventEmitter } from 'node:events';
import { onInterrupt } from '../common/cleanup.ts';
import { RunError } from '../common/errors.ts';
import type { Sample } from '../cluster/counters/counters.ts';
import { type Happening, History } from '../cluster/counters/history.ts';
import type { Snapshot } from '../cluster/counters/snapshot.ts';
import { allCodesIn, pathsOf, type UsersCode } from '../policies/policy.ts';
import { monotonicMs } from '../nodes/protocol/clock.ts';
import type { Command, Report } from '../nodes/protocol/messages.ts';
import { ownServerVariables } from '../nodes/protocol/site-dirs.ts';
import { backendName, type Host, hostsOf, nicsOf, trunksOf } from '../topologies/hosts.ts';
import { backendsOf, type Topology } from '../topologies/topology.ts';
import { checkCapacity, shareOfLimits } from './machine/capacity.ts';
import type { ProgramName } from './machine/programs.ts';
import { allowedCores, idleMsOf } from '../nodes/host/real-cores.ts';
import { throttledMs } from './machine/quota.ts';
import { requireLinux } from './machine/tools.ts';
import { needsShaper } from './links/cables.ts';
import { chooseShaper } from './links/registry.ts';
import type { Shaper, ShaperSite } from './links/shaper.ts';
import { buildNetwork } from './network/network.ts';
import { nodeCommand, type Hints, type NodeListener, NodeProcess } from './node-process.ts';
import { stageDisks } from './real-storage.ts';
import { runtimes } from './runtimes/registry.ts';
import { type Installation, type Sandbox, SWITCHES } from './runtimes/runtime.ts';
import { stageServers } from './staging.ts';

export const DELAY_LINE = 'delay line';
/** Node's limit. */
const LONGEST_TIMER_MS = 2 ** 31 - 1;
/** Of a gentle snapshot. With more, the last host would be read too long after the first. */
const MOST_TURNS = 16;

export interface ClusterSetup extends UsersCode {
  topology: Topology;
  slowdown: number;
  /** How hosts are isolated: a name in runtimes/registry.ts. */
  runtime: string;
  /** The cores of this machine that its hosts keep to. Absent if they may use all. */
  cores?: number[];
  /** Ends the cluster. */
  signal?: AbortSignal;
  /** The hosts on which a user's commands may run. */
  commandHosts?: string[];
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

/** Throws if this machine is too small for the cluster. */
export async function checkRoom(topology: Topology, runtime: string): Promise<void> {
  checkCapacity(topology, (await runtimes[runtime]()).limits());
}

/** The largest part of any of this machine's limits that a cluster may take, with so many bytes of files. */
export async function shareOfRoom(topology: Topology, runtime: string, fileBytes: number): Promise<number> {
  return shareOfLimits(topology, (await runtimes[runtime]()).limits(), fileBytes);
}

/** Builds a cluster, lets `use` work with it, and removes it. If one of its processes dies, that is thrown. */
export async function withCluster<T>(setup: ClusterSetup, use: (cluster: Cluster) => Promise<T>): Promise<T> {
  const { topology, slowdown, runtime, signal, commandHosts = [] } = setup;
  const installation = await prepareEmulation(setup);
  await checkRoom(topology, runtime);
  signal?.throwIfAborted();
  const sandbox = await (await runtimes[runtime]()).open(topology, commandHosts);
  const cluster = new Cluster(topology, slowdown, sandbox, setup.cores, setup.onNote);
  const withdraw = onInterrupt(() => cluster.close());
  const stop = (): void => cluster.onFailure(new RunError('The run is no longer wanted.'));
  signal?.addEventListener('abort', stop);
  try {
    signal?.throwIfAborted();
    return await Promise.race([cluster.start(installation, setup).then(() => use(cluster)), cluster.failure]);
  } finally {
    signal?.removeEventListener('abort', stop);
    await cluster.close();
    withdraw();
  }
}

/** A running cluster. It emits `news` with what clients report unasked, and each `happening` of its history. */
export class Cluster
  extends EventEmitter<{ news: [Report]; happening: [Happening] }>
  implements NodeListener, ShaperSite
{
  readonly hosts: Host[];
  readonly nodes = new Map<string, NodeProcess>();
  /** Absent while no link is shaped. */
  linkShaper: Shaper | undefined;
  readonly history: History;
  /** Rejects with the first failure. */
  readonly failure: Promise<never>;
  closed = false;
  private fail!: (error: Promise<never>) => void;
  private programs!: { installation: Installation } & UsersCode;
  private delayLineStarted: Promise<NodeProcess> | undefined;
  /** Those that the verdict is about. */
  private readonly cores: number[];
  private readonly epochMs = monotonicMs();

  constructor(
    readonly topology: Topology,
    readonly slowdown: number,
    readonly sandbox: Sandbox,
    private readonly ownCores?: number[],
    private readonly tell: (text: string) => void = console.error,
  ) {
    super();
    this.hosts = hostsOf(topology);
    this.cores = ownCores ?? allowedCores();
    this.history = new History(topology);
    this.failure = new Promise((resolve) => (this.fail = resolve));
    sandbox.onLost((why) => this.onFailure(new RunError(`The cluster's supervisor died: ${why}.`)));
  }

  /** What shapes the links, as the results name it. */
  get shaper(): string {
    return this.linkShaper?.name ?? 'none';
  }

  /** Emulated time. */
  nowMs(): number {
    return (monotonicMs() - this.epochMs) / this.slowdown;
  }

  async start(
    installation: Installation,
    { policyCode, replacementCodes, stage }: Pick<ClusterSetup, keyof UsersCode | 'stage'>,
  ): Promise<void> {
    const { topology, sandbox, hosts, nodes } = this;
    this.programs = { installation, policyCode, replacementCodes };
    const wired = this.wire();
    const staged = stageServers(sandbox, installation)
      .then(() => stage?.(sandbox, installation))
      .then(() => stageDisks(sandbox, installation, topology));
    // Programs load while the network is built, and touch it only when they are started.
    for (const host of hosts) nodes.set(host.name, this.launchOn(host));
    await Promise.all([wired, staged]);

    // Front-ends connect to the back-ends, and a user's commands may use them all.
    const turnOf = ({ role }: Host): number => ['frontend', 'own'].indexOf(role) + 1;
    for (const turn of [0, 1, 2])
      await Promise.all(
        hosts.filter((host) => turnOf(host) === turn).map(({ name }) => this.startNode(nodes.get(name)!, 0)),
      );
    if (topology.heartbeat)
      await Promise.all([...nodes.values()].map((node) => node.ask({ kind: 'watch', watch: {} })));
  }

  /** Starts a host's programs again, after they have been killed. */
  async restart(host: Host, life: number): Promise<void> {
    const node = this.launchOn(host);
    await this.startNode(node, life);
    await node.continueCountersOf(this.nodes.get(host.name)!);
    this.nodes.set(host.name, node);
  }

  /** Sends a command to every host of a role, and waits for their answers. */
  async askAll(role: Host['role'], command: Command): Promise<void> {
    const hosts = this.hosts.filter((host) => host.role === role);
    await Promise.all(hosts.map(({ name }) => this.nodes.get(name)!.ask(command)));
  }

  /** A brief snapshot has only what a timeline needs. */
  async snapshot(isBrief = false): Promise<Snapshot> {
    const machine = isBrief ? { atMs: this.nowMs(), hostIdleMs: NaN } : this.machineSnapshot();
    const samples = [...this.nodes].map(async ([name, node]) => [name, await node.sample(isBrief)]);
    return { ...machine, samples: Object.fromEntries(await Promise.all(samples)) };
  }

  /**
   * For while timed requests are under way. Were all hosts to read the kernel's counters at once, they would fill the
   * machine and hold those requests up. So only their own counters are read at once, and the rest in turns.
   */
  async gentleSnapshot(): Promise<Snapshot> {
    const machine = this.machineSnapshot();
    const { samples } = await this.snapshot(true);
    const waiting = [...this.nodes];
    const takeTurns = async (): Promise<void> => {
      for (let next; (next = waiting.shift());) {
        const [name, node] = next;
        const whole = await node.sample();
        const { cpuSeconds, hostDrops } = whole.counters;
        samples[name] = {
          ...whole,
          counters: { ...whole.counters, ...samples[name].counters, cpuSeconds, hostDrops },
        };
      }
    };
    await Promise.all(Array.from({ length: Math.ceil(waiting.length / MOST_TURNS) }, takeTurns));
    return { ...machine, samples };
  }

  /** One with no samples, which therefore holds no host up. */
  machineSnapshot(): Snapshot {
    return {
      atMs: this.nowMs(),
      hostIdleMs: idleMsOf(this.cores),
      ownCores: this.ownCores?.length,
      throttledMs: throttledMs(),
      samples: {},
    };
  }

  /** Only the clients' samples. */
  sampleClients(isBrief: boolean): Promise<Sample[]> {
    const clients = this.hosts.filter(({ role }) => role === 'client');
    return Promise.all(clients.map(({ name }) => this.nodes.get(name)!.sample(isBrief)));
  }

  /** Settles at that emulated time, or never if the cluster has closed by then. */
  until(timeMs: number): Promise<void> {
    return new Promise((resolve) => {
      const waitMs = Math.min(LONGEST_TIMER_MS, Math.max(0, (timeMs - this.nowMs()) * this.slowdown));
      setTimeout(
        () => this.closed || resolve(waitMs === LONGEST_TIMER_MS ? this.until(timeMs) : undefined),
        waitMs,
      ).unref();
    });
  }

  note(happening: Happening): void {
    this.history.note(happening);
    this.emit('happening', happening);
  }

  onNews(report: Report, from: string): void {
    if (report.kind === 'notice') this.note({ ...report.notice, by: from });
    else this.emit('news', report);
  }

  onPrinted(line: string, from: string): void {
    this.tell(`${from}: ${line}`);
  }

  onFailure(error: RunError | Promise<RunError>): void {
    if (this.closed) return;
    this.closed = true; // so that only the first death is told, and not those that follow from it
    this.fail(Promise.resolve(error).then((reason) => Promise.reject(reason)));
  }

  close(): Promise<void> {
    this.closed = true;
    return this.sandbox.close();
  }

  /** Starts a program beside the switches. It is not one of the nodes, so nothing samples it. */
  async startBeside(program: ProgramName, name: string = program): Promise<NodeProcess> {
    const node = this.launch(name, SWITCHES, program);
    await this.startNode(node, 0);
    return node;
  }

  /** It counts as a node, so that the verdict sees how late and how busy it is. */
  delayLine(): Promise<NodeProcess> {
    return (this.delayLineStarted ??= this.startBeside('delay-line', DELAY_LINE).then((node) => {
      this.nodes.set(DELAY_LINE, node);
      return node;
    }));
  }

  private async wire(): Promise<void> {
    const { topology, sandbox, slowdown, hosts } = this;
    const shaped = [...hosts.flatMap(nicsOf), ...trunksOf(topology)].filter(needsShaper);
    if (shaped.length > 0) this.linkShaper = await chooseShaper(sandbox);
    await buildNetwork(sandbox, topology, slowdown);
    await this.linkShaper?.insert(this, shaped);
  }

  private launchOn({ name, role, limits }: Host): NodeProcess {
    const mayRunPolicies = ['frontend', 'dispatcher', 'backend'].includes(role);
    const hints = { limits, suspects: mayRunPolicies ? pathsOf(allCodesIn(this.programs)) : undefined };
    return this.launch(name, name, role === 'backend' && this.topology.origin ? 'cache' : role, hints);
  }

  private launch(name: string, host: string, program: ProgramName, hints?: Hints): NodeProcess {
    // What a program starts keeps to the same cores, and so does the kernel's work on its packets.
    const pinning = this.ownCores ? ['taskset', '--cpu-list', this.ownCores.join(',')] : [];
    const command = [...pinning, ...nodeCommand(this.programs.installation, program)];
    return new NodeProcess(name, this.sandbox.spawn(host, command), this, hints);
  }

  private async startNode(node: NodeProcess, life: number): Promise<Report> {
    const { topology, slowdown, epochMs, sandbox } = this;
    const { policyCode, replacementCodes = [], installation } = this.programs;
    const { toolsFolder } = installation;
    const host = node.name;
    const group = backendsOf(topology).find((_, index) => backendName(index) === host);
    if (group?.own?.image !== undefined)
      node.adopt(await sandbox.startImage!(host, group, ownServerVariables(host, group, topology)));
    const asUser = sandbox.asUserOn(host);
    const topologyJson = JSON.stringify(topology);
    return node.ask({
      kind: 'start',
      start: {
        topologyJson,
        host,
        slowdown,
        epochMs,
        policyCode,
        replacementCodes,
        toolsFolder,
        asUser,
        life,
      },
    });
  }
}
