import { randomAt, streamOf } from '../common/random.ts';
import { FRONTEND } from '../policies/policy.ts';
import { backendName, startsDrained } from '../topologies/hosts.ts';
import { backendsOf, type Topology } from '../topologies/topology.ts';

/** Where a client connects. If back-ends accept, it draws one as from round-robin DNS, and passes over the silent ones. */
export class Origins {
  private readonly stream: number | undefined;
  /** By node. Whoever adds or drains one changes the DNS too. */
  private readonly isListed: boolean[];
  /** The nodes that have been silent, and when each may be tried again. */
  private readonly retryAtMs = new Map<number, number>();

  constructor(private readonly topology: Topology) {
    this.stream = topology.architecture === 'frontend' ? undefined : streamOf(topology.seed, 'initial nodes');
    this.isListed = backendsOf(topology).map((_, node) => !startsDrained(backendName(node), topology));
  }

  /** For the connection that begins with this request. */
  choose(request: number, nowMs: number): number {
    const { stream, isListed, retryAtMs } = this;
    if (stream === undefined) return FRONTEND;
    const isUsable = (node: number): boolean => isListed[node] && (retryAtMs.get(node) ?? 0) <= nowMs;
    let node = Math.floor(isListed.length * randomAt(stream, request));
    if (!isUsable(node)) {
      const usable = [...isListed.keys()].filter(isUsable);
      node = usable[Math.floor(usable.length * randomAt(~stream, request))] ?? node;
    }
    // One connection at a time finds out whether it is back.
    if (retryAtMs.has(node)) this.onSilence(node, nowMs);
    return node;
  }

  setListed(node: number, isListed: boolean): void {
    this.isListed[node] = isListed;
  }

  onSilence(node: number, nowMs: number): void {
    this.retryAtMs.set(node, nowMs + this.topology.heartbeat!.patienceMs);
  }

  onHeard(node: number): void {
    this.retryAtMs.delete(node);
  }
}
