import { createController, follow, serverSetsFor } from '../cluster/decide/policy.ts';
import { adoptMap, sendMapPeriodically } from '../cluster/faults/standby-map.ts';
import { Peer } from '../cluster/decide/distributed.ts';
import { keepAll } from '../policies/batches.ts';
import type { Claim } from '../policies/admission/controller.ts';
import type { Batch, Choice } from '../policies/policy.ts';
import type { CacheNews, ServerSets } from '../policies/containers/server-sets.ts';
import type { Host } from '../topologies/hosts.ts';
import type { Topology } from '../topologies/topology.ts';
import { ByCaches } from './caches.ts';
import type { SimulatedCluster } from './cluster.ts';
import type { SimulatedConnection } from './connection.ts';
import type { Deciding } from './deciding.ts';
import { SimulatedBackend, type SimulatedHost } from './host.ts';

/** A claim, and the host that keeps it. */
export interface HeldClaim extends Claim {
  keeper: SimulatedHost;
}

/** One node decides for all. A connection's holder asks it about later requests. */
abstract class Centrally {
  protected servers: ServerSets | undefined;

  constructor(protected readonly cluster: SimulatedCluster) {}

  start(host: SimulatedHost): void {
    if (host instanceof SimulatedBackend) return;
    this.servers = serverSetsFor(this.cluster.topology);
    host.dispatcher = createController({ ...this.cluster.setupFor(host), servers: this.servers });
    if (host.membership) follow(host.membership, host.dispatcher, this.servers);
  }

  decideBatch(connection: SimulatedConnection, batch: Batch, then: (choices: Choice[]) => void): void {
    const { holder, claim } = connection;
    // It may have been restarted since it admitted the connection.
    const keeper = this.cluster.hosts.get((claim?.keeper ?? this.cluster.decider!).host.name)!;
    if (holder.membership?.isMissed(keeper.host) || claim === undefined) return then(keepAll(batch));
    this.ask(connection, holder, keeper, (answer) => {
      const choices =
        claim.keeper === keeper && this.isKnown(claim, connection)
          ? keeper.dispatcher!.decideBatch(claim, batch)
          : keepAll(batch);
      answer(() => then(choices));
    });
  }

  endBatch({ holder, claim }: SimulatedConnection): void {
    if (claim) this.cluster.inform(holder, claim.keeper, () => claim.keeper.dispatcher!.endBatch(claim));
  }

  /** Whether the node that decides still counts it. */
  protected isKnown(claim: HeldClaim, connection: SimulatedConnection): boolean {
    return connection.claim === claim;
  }

  /** `onQuestion` runs on the host that is asked, and what it gives to `answer` on the one that asked. */
  protected ask(
    connection: SimulatedConnection,
    from: SimulatedHost,
    to: SimulatedHost,
    onQuestion: (answer: (onAnswer: () => void) => void, isStillAsked: () => boolean) => void,
  ): void {
    const { cluster } = this;
    const question = (connection.question = { from, to });
    const isStillAsked = (): boolean => connection.question === question;
    const answer = (onAnswer: () => void): void =>
      cluster.tell(to, from, {
        run() {
          from.accepting.talk();
          if (!isStillAsked()) return;
          connection.question = undefined;
          onAnswer();
        },
      });
    from.accepting.talk();
    cluster.tell(from, to, {
      run: () => to.accepting.answer({ run: () => onQuestion(answer, isStillAsked) }),
    });
  }
}

class ByFrontend extends Centrally implements Deciding {
  override start(host: SimulatedHost): void {
    const { timeline, topology, hosts } = this.cluster;
    super.start(host);
    const { dispatcher, membership } = host;
    if (dispatcher === undefined || !topology.frontend.standby) return;
    sendMapPeriodically({ timeline, topology, dispatcher, membership: membership! }, (update) => {
      const twin = hosts.get(host.host.name === 'standby' ? 'frontend' : 'standby')!;
      if (host.isAlive) this.cluster.inform(host, twin, () => adoptMap(twin.dispatcher!, update));
    });
  }

  decide(connection: SimulatedConnection): void {
    if (!connection.acceptor.dispatcher!.submit(connection)) connection.refuse();
  }

  release(connection: SimulatedConnection): void {
    const { claim } = connection;
    connection.claim = undefined;
    claim?.keeper.dispatcher!.release(claim);
  }
}

/** The node that accepts a request asks the dispatcher, and tells it when the request is over. */
class ByDispatcher extends Centrally implements Deciding {
  /** Those that dispatchers have not yet released. */
  private readonly claims = new Set<HeldClaim>();

  override start(host: SimulatedHost): void {
    const { cluster } = this;
    super.start(host);
    // No word will come of the end of what a failed node accepted.
    const onMissed = ({ index }: Host): void =>
      [...this.claims]
        .filter(({ origin, keeper }) => origin === index && keeper === host)
        .forEach((claim) => this.end(claim));
    if (host.dispatcher) host.membership?.listen({ onMissed });
    const node = host.host.index;
    if (!(host instanceof SimulatedBackend) || this.servers === undefined) return;
    cluster.caches[node].onEvict = (target) =>
      cluster.inform(host, cluster.decider!, () => this.servers!.remove(target, node));
  }

  decide(connection: SimulatedConnection): void {
    const { target, origin, sizeBytes, acceptor } = connection;
    const keeper = this.cluster.decider!;
    this.ask(connection, acceptor, keeper, (answer, isStillAsked) => {
      const sendTo = (node: number): void => {
        const claim = { origin, node, keeper };
        if (
          !isStillAsked() ||
          keeper.membership?.isMissed(acceptor.host) ||
          acceptor !== this.cluster.backends[origin]
        ) {
          keeper.dispatcher!.release(claim);
          return answer(() => connection.refuse());
        }
        this.claims.add(claim);
        connection.claim = claim;
        answer(() => connection.sendTo(node));
      };
      if (!keeper.dispatcher!.submit({ target, origin, sizeBytes, sendTo }))
        answer(() => connection.refuse());
    });
  }

  release(connection: SimulatedConnection): void {
    const { claim, acceptor } = connection;
    connection.claim = undefined;
    if (claim) this.cluster.inform(acceptor, claim.keeper, () => this.end(claim));
  }

  protected override isKnown(claim: HeldClaim): boolean {
    return this.claims.has(claim);
  }

  private end(claim: HeldClaim): void {
    if (this.claims.delete(claim)) claim.keeper.dispatcher!.release(claim);
  }
}

/** Each node decides for the requests that it holds, from what the others have broadcast. */
class ByEveryNode implements Deciding {
  constructor(private readonly cluster: SimulatedCluster) {}

  start(host: SimulatedBackend): void {
    const { cluster } = this;
    const node = host.host.index;
    const hear = (other: SimulatedHost, news: CacheNews): void => {
      other.accepting.talk();
      other.peer!.hearCaching(news);
    };
    const peer = new Peer({
      ...cluster.setupFor(host),
      node,
      cache: cluster.caches[node],
      broadcastLoad: (load) =>
        this.broadcast(host, (other) => {
          other.accepting.takeRemoteWrite();
          other.peer!.loads[node] = load;
        }),
      broadcastCaching: (news) => this.broadcast(host, (other) => hear(other, news)),
    });
    host.peer = host.machine.listener = peer;
    if (host.membership === undefined) return;
    peer.follow(host.membership, ({ index }, news) => {
      const other = cluster.backends[index];
      cluster.tell(host, other, { run: () => hear(other, news) });
    });
  }

  onArrival(connection: SimulatedConnection): void {
    (connection.loadedPeer = connection.holder.peer!).changeLoad(+1);
  }

  decide(connection: SimulatedConnection): void {
    connection.sendTo(connection.acceptor.peer!.decide(connection));
  }

  decideBatch({ holder }: SimulatedConnection, batch: Batch, then: (choices: Choice[]) => void): void {
    then(holder.peer!.decideBatch(batch));
  }

  onHandoff(connection: SimulatedConnection): void {
    this.release(connection);
    this.onArrival(connection);
  }

  release(connection: SimulatedConnection): void {
    const { loadedPeer } = connection;
    connection.loadedPeer = undefined;
    loadedPeer?.changeLoad(-1);
  }

  private broadcast(from: SimulatedHost, onArrival: (other: SimulatedHost) => void): void {
    const { backends } = this.cluster;
    from.accepting.talk(backends.length - 1);
    for (const other of backends) {
      if (other !== from && !from.membership?.isMissed(other.host))
        this.cluster.tell(from, other, { run: () => onArrival(other) });
    }
  }
}

export const architectures: Record<Topology['architecture'], new (cluster: SimulatedCluster) => Deciding> = {
  frontend: ByFrontend,
  dispatcher: ByDispatcher,
  distributed: ByEveryNode,
  caches: ByCaches,
};
