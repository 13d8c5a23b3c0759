import { randomAt, streamOf } from '../../common/random.ts';
import { FRONTEND } from '../../policies/policy.ts';
import { backendName, startsDrained } from '../../topologies/hosts.ts';
import { hasFrontend } from '../../topologies/parts/architectures.ts';
import { backendsOf, type Topology } from '../../topologies/topology.ts';

/** The nodes to which a client connects. If back-ends accept, it draws one as from round-robin DNS, and passes over the silent ones. */
export class Addressees {
  private readonly stream: number | undefined;
  /** By node. Whoever adds or drains one changes the DNS too. */
  private readonly isListed: boolean[];
  /** The nodes that have been silent, and when each may be tried again. */
  private readonly retryAtMs = new Map<number, number>();

  constructor(private readonly topology: Topology) {
    this.stream = hasFrontend(topology) ? undefined : streamOf(topology.seed, 'initial nodes');
    this.isListed = backendsOf(topology).map((_, node) => !startsDrained(backendName(node), topology));
  }

  /** For the connection that begins with this request. */
  choose(request: number, nowMs: number): number {
    const { stream, isListed } = this;
    if (stream === undefined) return FRONTEND;
    const drawn = Math.floor(isListed.length * randomAt(stream, request));
    if (this.tryNode(drawn, nowMs)) return drawn;
    const usable = [...isListed.keys()].filter((node) => this.isUsable(node, nowMs));
    const other = usable[Math.floor(usable.length * randomAt(~stream, request))] ?? drawn;
    return this.tryNode(other, nowMs) ? other : drawn;
  }

  /** Whether a connection may go to the node now. If that has been silent, one at a time finds out whether it is back. */
  tryNode(node: number, nowMs: number): boolean {
    if (!this.isUsable(node, nowMs)) return false;
    if (this.retryAtMs.has(node)) this.onSilence(node, nowMs);
    return true;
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

  private isUsable(node: number, nowMs: number): boolean {
    return this.isListed[node] && (this.retryAtMs.get(node) ?? 0) <= nowMs;
  }
}
