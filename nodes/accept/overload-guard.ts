import type { Counters } from '../../cluster/counters/counters.ts';
import type { Task } from '../../cluster/hardware/timeline.ts';
import { sum } from '../../common/numbers.ts';
import { deciderOf, isOpenLoop } from '../../topologies/topology.ts';
import type { EmulatedNode } from '../host/cluster-node.ts';
import { CpuWatch } from '../host/cpu-watch.ts';
import type { Loop } from '../io/loop.ts';
import { setRefusing, unacceptedCount } from '../native/sockets.ts';
import { monotonicMs } from '../protocol/clock.ts';

// These are in real time.
/** How long connections may wait for this machine, and how long a burst may make them wait longer. */
const PATIENCE_MS = 500;
const RECHECK_MS = 2;

/** So many may always wait, since programs are slow until they have been compiled. */
const LEAST_ROOM = 1000;

/**
 * Has the kernel refuse new connections while more wait for this machine than it serves in half a second. A reset
 * costs far less than a 503, so the machine's time goes to the connections that it has taken.
 */
export class OverloadGuard implements Task {
  private readonly loop: Loop;
  /** A closed loop limits itself. */
  private readonly loopConnections: number;
  private readonly cpu = new CpuWatch();
  private isRefusing = false;
  private refusingMs = 0;
  private crowdedSinceMs = Infinity;
  private mostServed = LEAST_ROOM;
  private served = { atMs: 0, count: 0 };

  constructor(
    private readonly node: EmulatedNode,
    private readonly listeners: number[],
  ) {
    const { loop, topology } = node.context;
    const { workload, clients } = topology;
    this.loop = loop;
    this.loopConnections = workload && isOpenLoop(workload) ? 0 : clients.connections;
  }

  /** Call it when connections have been accepted. */
  readonly check = (): void => {
    if (!this.isRefusing && this.isOverloaded()) this.setRefusing(true);
  };

  /** While it refuses, nothing else may wake this node. */
  run(): void {
    this.refusingMs += RECHECK_MS / this.loop.slowdown;
    this.setRefusing(this.isOverloaded());
  }

  counters(): Counters {
    return { refusingMs: this.refusingMs };
  }

  private setRefusing(isRefusing: boolean): void {
    const { loop } = this;
    if (isRefusing !== this.isRefusing) for (const fd of this.listeners) setRefusing(fd, isRefusing);
    this.isRefusing = isRefusing;
    if (isRefusing) loop.at(loop.nowMs + RECHECK_MS / loop.slowdown, this);
  }

  private isOverloaded(): boolean {
    const nowMs = monotonicMs();
    const crowding = this.crowding(nowMs);
    if (crowding < 0.5) this.crowdedSinceMs = Infinity;
    if (crowding < 1) return false;
    this.crowdedSinceMs = Math.min(this.crowdedSinceMs, nowMs);
    return nowMs - this.crowdedSinceMs >= PATIENCE_MS;
  }

  /** The connections that wait for this machine, over those that may. */
  private crowding(nowMs: number): number {
    const { central, context } = this.node;
    const { topology } = context;
    const unaccepted = sum(this.listeners.map(unacceptedCount));
    const room = Math.max(this.loopConnections, this.servedWithPatience(nowMs));
    const unadmitted = central?.controller.waitingCount ?? 0;
    // The queue for admission is the topology's own, unless nothing is modelled and the real CPU is full.
    if (unadmitted === 0 || topology.hardware.costs || !this.cpu.isFull(nowMs)) return unaccepted / room;
    const queueRoom = Math.max(this.loopConnections, deciderOf(topology)!.queue);
    return (unaccepted + unadmitted) / Math.min(room, queueRoom);
  }

  /** The most that this node has sent on, or kept, in any such time. */
  private servedWithPatience(nowMs: number): number {
    const { kept, forwarded } = this.node.counts;
    const { atMs, count } = this.served;
    if (nowMs - atMs < PATIENCE_MS) return this.mostServed;
    this.served = { atMs: nowMs, count: kept + forwarded };
    const served = ((kept + forwarded - count) * PATIENCE_MS) / (nowMs - atMs);
    return (this.mostServed = Math.max(this.mostServed, served));
  }
}
