import { InputError } from '../../common/errors.ts';
import type { Actions, ProbeAnswer } from '../../policies/policy.ts';
import { backendsReport } from '../../topologies/topology.ts';
import type { Counters } from '../counters/counters.ts';
import { taskOf } from '../hardware/timeline.ts';
import type { DecisionMessage } from '../messages/types.ts';
import type { Channel } from '../port.ts';
import type { NodeSetup } from './decider.ts';
import type { LoadReporter } from './load-reporter.ts';

/** Keeps a policy's timers, and carries its messages to the back-ends. load-reporter.ts has their end. */
export class PolicyMessenger implements Actions {
  readonly counts = { policyMessages: 0 } satisfies Counters;
  /** Its host has crashed, in the simulator. */
  isStopped = false;
  /** By node. */
  private readonly channels: Channel[] = [];
  private readonly probes = new Map<number, { node: number; then(answer: ProbeAnswer): void }>();
  private lastTicket = 0;
  private readonly idleListeners: ((node: number) => void)[] = [];
  /** Present until the first request. Before that the other nodes may not yet listen, so a message could be lost. */
  private postponed: (() => void)[] | undefined = [];

  /** A back-end that decides has its `ownReporter`, and needs no message to reach that. */
  constructor(
    private readonly setup: NodeSetup,
    private readonly ownReporter: () => LoadReporter,
  ) {
    setup.membership?.listen({
      onMissed: ({ role, index }) => role === 'backend' && this.forgetProbesOf(index),
      onFound: ({ role, index }) =>
        role === 'backend' && this.idleListeners.length > 0 && !this.postponed && this.watch(index),
    });
  }

  setTimer(afterMs: number, then: () => void): void {
    const { timeline } = this.setup;
    const dueMs = timeline.nowMs + afterMs;
    const task = taskOf(() => this.isStopped || then());
    this.whenStarted(() => timeline.at(Math.max(timeline.nowMs, dueMs), task));
  }

  probe(node: number, then: (answer: ProbeAnswer) => void): void {
    const { backends, membership } = this.setup;
    this.requireReports();
    if (this.postponed) return void this.postponed.push(() => this.probe(node, then));
    if (membership?.isMissed(backends[node])) return;
    if (this.isOwn(node)) {
      const answer = { node, ...this.ownReporter().report() };
      return this.setTimer(0, () => then(answer));
    }
    const ticket = ++this.lastTicket;
    this.probes.set(ticket, { node, then });
    this.send(node, { kind: 'probe', ticket, probe: {} });
  }

  onIdle(then: (node: number) => void): void {
    this.requireReports();
    if (this.idleListeners.push(then) === 1)
      this.whenStarted(() => this.setup.backends.forEach(({ index }) => this.watch(index)));
  }

  /** Called before each decision. */
  onRequest(): void {
    if (this.postponed) this.start(this.postponed);
  }

  private start(postponed: (() => void)[]): void {
    this.postponed = undefined;
    for (const act of postponed) act();
  }

  private watch(node: number): void {
    const { host, backends, membership } = this.setup;
    if (this.isOwn(node)) this.ownReporter().watch(host.name, () => this.tellIdle(node));
    else if (!membership?.isMissed(backends[node]))
      this.send(node, { kind: 'watchIdle', watchIdle: host.name });
  }

  /** A probe leaves ahead of the request that is being picked for, so in neither engine does its answer count that. */
  private send(node: number, message: DecisionMessage): void {
    const { port, backends, cpu } = this.setup;
    this.counts.policyMessages++;
    cpu?.chargeMessages(1);
    // By a timer, so that no answer can come in the middle of a pick.
    this.channels[node] ??= port.connect(backends[node], {
      onMessage: (answer) => this.setTimer(0, () => this.hear(node, answer)),
    });
    this.channels[node].send(message);
  }

  private whenStarted(act: () => void): void {
    if (this.postponed) this.postponed.push(act);
    else act();
  }

  private hear(node: number, message: DecisionMessage): void {
    this.counts.policyMessages++;
    this.setup.cpu?.chargeMessages(1);
    if (message.kind === 'idle') return this.tellIdle(node);
    if (message.kind !== 'probed') return;
    const probe = this.probes.get(message.ticket);
    this.probes.delete(message.ticket);
    probe?.then({ node, inFlight: message.probed.inFlight, latencyMs: message.probed.latencyMs });
  }

  private tellIdle(node: number): void {
    for (const listener of this.idleListeners) listener(node);
  }

  private forgetProbesOf(node: number): void {
    for (const [ticket, probe] of this.probes) if (probe.node === node) this.probes.delete(ticket);
  }

  private isOwn(node: number): boolean {
    const { role, index } = this.setup.host;
    return role === 'backend' && index === node;
  }

  private requireReports(): void {
    if (backendsReport(this.setup.topology)) return;
    throw new InputError(
      'probe and onIdle ask what a back-end is working on, and with hardware: native or storage: real only the real server knows. Use a hardware profile and modelled storage, or your own server.',
    );
  }
}
