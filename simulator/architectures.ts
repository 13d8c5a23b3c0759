import type { Counters } from '../engine/counters.ts';
import { createDispatcher, serverSetsFor } from '../engine/dispatch.ts';
import { Peer } from '../engine/peer.ts';
import type { Dispatcher } from '../policies/dispatcher.ts';
import { backendName, type Host } from '../topologies/hosts.ts';
import type { Topology } from '../topologies/topology.ts';
import type { SimulatedCluster } from './cluster.ts';
import type { SimulatedHost } from './host.ts';
import type { Request } from './request.ts';

/** Who decides, and how they learn what they need to. */
export interface Deciding {
  /** A request has reached the host that accepts it. */
  onArrival?(request: Request): void;
  /** Must come to the request's `sendTo` or `refuse`. */
  decide(request: Request): void;
  /** Its connection has moved to the node that serves it. */
  onHandoff?(request: Request): void;
  /** It no longer counts toward any node's load. */
  release(request: Request): void;
  countersOf(host: Host): Counters;
}

class ByFrontend implements Deciding {
  private readonly dispatcher: Dispatcher;

  constructor(cluster: SimulatedCluster) {
    this.dispatcher = createDispatcher(cluster.setupFor('frontend'));
  }

  decide(request: Request): void {
    if (!this.dispatcher.submit(request)) request.refuse();
  }

  release({ node }: Request): void {
    this.dispatcher.release(node);
  }

  countersOf({ role }: Host): Counters {
    return role === 'frontend' ? { idleMs: this.dispatcher.idleMs() } : {};
  }
}

/** The node that accepts a request asks the dispatcher, and tells it when the request is over. */
class ByDispatcher implements Deciding {
  private readonly dispatcher: Dispatcher;
  private readonly host: SimulatedHost;

  constructor(private readonly cluster: SimulatedCluster) {
    const servers = serverSetsFor(cluster.topology);
    this.host = cluster.decider!;
    this.dispatcher = createDispatcher({ ...cluster.setupFor('dispatcher'), servers });
    if (servers === undefined) return;
    cluster.caches.forEach((cache, node) => {
      cache.onEvict = (target) => this.inform(cluster.backends[node], () => servers.remove(target, node));
    });
  }

  decide(request: Request): void {
    const { cluster, host } = this;
    const { target, origin, sizeBytes, acceptor } = request;
    const reply = (then: () => void): void =>
      cluster.tell(host, acceptor, {
        run() {
          acceptor.accepting.talk();
          then();
        },
      });
    const submit = (): void => {
      const sendTo = (node: number): void => reply(() => request.sendTo(node));
      if (!this.dispatcher.submit({ target, origin, sizeBytes, sendTo })) reply(() => request.refuse());
    };
    acceptor.accepting.talk();
    cluster.tell(acceptor, host, { run: () => host.accepting.answer({ run: submit }) });
  }

  release({ acceptor, node }: Request): void {
    this.inform(acceptor, () => this.dispatcher.release(node));
  }

  countersOf({ role }: Host): Counters {
    return role === 'dispatcher' ? { idleMs: this.dispatcher.idleMs() } : {};
  }

  private inform(from: SimulatedHost, then: () => void): void {
    from.accepting.talk();
    this.cluster.tell(from, this.host, {
      run: () => {
        this.host.accepting.talk();
        then();
      },
    });
  }
}

/** Each node decides for the requests that it accepts, from what the others have broadcast. */
class ByEveryNode implements Deciding {
  private readonly peers: Peer[];

  constructor(private readonly cluster: SimulatedCluster) {
    const { backends, caches } = cluster;
    this.peers = backends.map(({ machine }, node) => {
      const peer = new Peer({
        ...cluster.setupFor(backendName(node)),
        node,
        cache: caches[node],
        broadcastLoad: (load) =>
          this.broadcast(node, (other) => {
            backends[other].accepting.takeRemoteWrite();
            this.peers[other].loads[node] = load;
          }),
        broadcastCaching: (news) =>
          this.broadcast(node, (other) => {
            backends[other].accepting.talk();
            this.peers[other].hearCaching(news);
          }),
      });
      machine.listener = peer;
      return peer;
    });
  }

  onArrival({ origin }: Request): void {
    this.peers[origin].changeLoad(+1);
  }

  decide(request: Request): void {
    request.sendTo(this.peers[request.origin].decide(request));
  }

  onHandoff({ origin, node }: Request): void {
    this.peers[origin].changeLoad(-1);
    this.peers[node].changeLoad(+1);
  }

  release({ origin, node }: Request): void {
    this.peers[this.cluster.topology.mechanism === 'handoff' ? node : origin].changeLoad(-1);
  }

  countersOf({ index }: Host): Counters {
    return this.peers[index].counters();
  }

  private broadcast(node: number, onArrival: (other: number) => void): void {
    const { backends } = this.cluster;
    backends[node].accepting.talk(backends.length - 1);
    for (let other = 0; other < backends.length; other++) {
      if (other !== node) this.cluster.tell(backends[node], backends[other], { run: () => onArrival(other) });
    }
  }
}

export const architectures: Record<Topology['architecture'], new (cluster: SimulatedCluster) => Deciding> = {
  frontend: ByFrontend,
  dispatcher: ByDispatcher,
  distributed: ByEveryNode,
};
