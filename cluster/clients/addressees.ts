import { randomAt, streamOf } from '../../common/random.ts';
import { FRONTEND } from '../../policies/policy.ts';
import { backendName, startsDrained } from '../../topologies/hosts.ts';
import { hasFrontend } from '../../topologies/parts/architectures.ts';
import { backendsOf, frontendCountOf, type Topology } from '../../topologies/topology.ts';

/**
 * The nodes to which a client connects: a back-end's number, or ~i for front-end i, which makes the first FRONTEND.
 * Where there are several it draws one, as from round-robin DNS, and passes over the silent ones.
 */
export class Addressees {
  private readonly stream: number | undefined;
  private readonly nodes: number[];
  /** Whoever adds or drains a back-end changes the DNS too. */
  private readonly unlisted: Set<number>;
  /** The nodes that have been silent, and when each may be tried again. */
  private readonly retryAtMs = new Map<number, number>();

  constructor(private readonly topology: Topology) {
    const backends = [...backendsOf(topology).keys()];
    const frontends = Array.from({ length: frontendCountOf(topology) }, (_, index) => ~index);
    this.nodes = hasFrontend(topology) ? frontends : backends;
    this.stream =
      hasFrontend(topology) && frontends.length === 1 ? undefined : streamOf(topology.seed, 'initial nodes');
    this.unlisted = new Set(backends.filter((node) => startsDrained(backendName(node), topology)));
  }

  /** For the connection that begins with this request. Each further `attempt` at it draws anew. */
  choose(request: number, nowMs: number, attempt = 0): number {
    return this.stream === undefined ? FRONTEND : this.draw(this.stream + attempt, request, nowMs);
  }

  /** Whether a connection may go to the node now. If that has been silent, one at a time finds out whether it is back. */
  tryNode(node: number, nowMs: number): boolean {
    if (this.unlisted.size + this.retryAtMs.size === 0) return true;
    if (!this.isUsable(node, nowMs)) return false;
    if (this.retryAtMs.has(node)) this.onSilence(node, nowMs);
    return true;
  }

  setListed(node: number, isListed: boolean): void {
    this.unlisted[isListed ? 'delete' : 'add'](node);
  }

  onSilence(node: number, nowMs: number): void {
    this.retryAtMs.set(node, nowMs + this.topology.heartbeat!.patienceMs);
  }

  onHeard(node: number): void {
    this.retryAtMs.delete(node);
  }

  private draw(stream: number, request: number, nowMs: number): number {
    const { nodes } = this;
    const drawn = nodes[Math.floor(nodes.length * randomAt(stream, request))];
    if (this.tryNode(drawn, nowMs)) return drawn;
    const usable = nodes.filter((node) => this.isUsable(node, nowMs));
    const other = usable[Math.floor(usable.length * randomAt(~stream, request))] ?? drawn;
    return this.tryNode(other, nowMs) ? other : drawn;
  }

  private isUsable(node: number, nowMs: number): boolean {
    return !this.unlisted.has(node) && (this.retryAtMs.get(node) ?? 0) <= nowMs;
  }
}
