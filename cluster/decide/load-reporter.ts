import { seededRandom } from '../../common/random.ts';
import type { ProbeAnswer } from '../../policies/policy.ts';
import type { Activity } from '../hardware/backend-machine.ts';
import type { DecisionMessage } from '../messages/types.ts';
import type { Channel } from '../port.ts';
import type { NodeSetup } from './decider.ts';
import { RecentLatencies } from './recent-latencies.ts';

/** A back-end's end of its talk with policies: it answers probes, and says when it is idle. messenger.ts has the other end. */
export class LoadReporter {
  private readonly latencies = new RecentLatencies();
  /** By the name of each host that wants to hear that this one is idle: how to tell it. */
  private readonly watchers = new Map<string, () => void>();
  private readonly random: () => number;

  constructor(
    private readonly setup: NodeSetup,
    private readonly activity: Activity,
  ) {
    this.random = seededRandom(setup.topology.seed, `idle reports of ${setup.host.name}`);
    activity.onServed = (foundInFlight, latencyMs) => this.onServed(foundInFlight, latencyMs);
  }

  /** A probe is answered at once, as by a thread of its own. Its cost delays only other work. */
  onMessage(message: DecisionMessage, channel: Channel): void {
    const { cpu } = this.setup;
    if (message.kind === 'probe') {
      cpu?.chargeMessages(2);
      channel.send({ kind: 'probed', ticket: message.ticket, probed: this.report() });
    } else if (message.kind === 'watchIdle') {
      cpu?.chargeMessages(1);
      this.watch(message.watchIdle, () => {
        cpu?.chargeMessages(1);
        channel.send({ kind: 'idle', idle: {} });
      });
    }
  }

  report(): Omit<ProbeAnswer, 'node'> {
    const { inFlight } = this.activity;
    return { inFlight, latencyMs: this.latencies.medianNear(inFlight, this.setup.nowMs()) };
  }

  watch(name: string, tell: () => void): void {
    this.watchers.set(name, tell);
  }

  private onServed(foundInFlight: number, latencyMs: number): void {
    const { watchers, activity } = this;
    const { membership, nowMs } = this.setup;
    this.latencies.add(foundInFlight, { latencyMs, endMs: nowMs() });
    if (watchers.size === 0 || activity.inFlight >= (activity.spec.cores ?? 1)) return;
    const names = [...watchers.keys()].filter((name) => !membership?.isMissed({ name }));
    if (names.length > 0) watchers.get(names[Math.floor(this.random() * names.length)])!();
  }
}
