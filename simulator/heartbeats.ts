import { Membership } from '../cluster/faults/membership.ts';
import type { Host } from '../topologies/hosts.ts';
import type { SimulatedCluster } from './cluster.ts';
import type { SimulatedConnection } from './connection.ts';
import type { SimulatedHost } from './host.ts';
import { serveLater } from './later-requests.ts';
import { send } from './network/nic.ts';

/** Has a host send heartbeats on the internal network, and give up what it had under way with a node that it misses. */
export function joinMembership(cluster: SimulatedCluster, self: SimulatedHost, life: number): void {
  const { timeline, topology, hosts, history, deciding } = cluster;
  const { host } = self;
  const eachConnection = (visit: (connection: SimulatedConnection) => void): void =>
    [...cluster.connections!].forEach(visit);
  self.membership = new Membership({
    ...{ timeline, topology, host, life },
    send({ name }, beat) {
      const other = hosts.get(name)!;
      // A datagram is not sent again.
      if (self.internal.isCut || other.internal.isCut) return;
      send(timeline, self.internal.to(other.internal), 0, { run: () => other.membership!.hear(beat) });
    },
    onNotice: (notice) => history.happenings.push({ atMs: timeline.nowMs, ...notice, by: host.name }),
  });
  self.membership.listen({
    onMissed: (other) => eachConnection((connection) => giveUp(connection, self, other)),
    onFound: (other) =>
      eachConnection((connection) => {
        // First requests have waited for the dispatcher to come back.
        const { question } = connection;
        if (question?.from !== self || question.to.host.name !== other.name) return;
        deciding.release(connection);
        deciding.decide(connection);
      }),
    onDuty(isOnDuty) {
      if (isOnDuty) cluster.decider = self;
      else eachConnection((connection) => connection.acceptor === self && connection.drop());
    },
  });
}

function giveUp(connection: SimulatedConnection, self: SimulatedHost, { name }: Host): void {
  const { acceptor, holder, server, question, cluster } = connection;
  const isMissed = (other: SimulatedHost | undefined): boolean => other?.host.name === name;
  const isFetching = cluster.topology.mechanism === 'relay' || cluster.topology.persistent === 'forward';
  if (connection.isDropped) return;

  if (holder === self && isMissed(server) && (isFetching || self === acceptor))
    connection.failFrom(self, 'status 502');
  else if (acceptor === self && (isMissed(holder) || (isMissed(server) && !isFetching)))
    connection.failFrom(self, 'ECONNRESET');
  else if (holder === self && isMissed(acceptor)) connection.drop();
  else if (question?.from === self && isMissed(question.to) && isLater(connection)) {
    connection.question = undefined;
    serveLater(connection);
  }
}

/** Whether it waits for a batch to be decided. */
function isLater({ current, first, cluster }: SimulatedConnection): boolean {
  return current > first && cluster.topology.mechanism === 'handoff';
}
