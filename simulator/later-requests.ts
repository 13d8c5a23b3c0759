import { ArrivalPath } from '../cluster/hardware/charges.ts';
import type { Choice } from '../policies/policy.ts';
import { targetAt } from '../traces/workload.ts';
import type { SimulatedConnection } from './connection.ts';
import type { SimulatedBackend } from './host.ts';

/** Serves a later request of a connection that has been handed off, in the way that `persistent` says. */
export function serveLater(connection: SimulatedConnection): void {
  const { cluster, current, received, choices } = connection;
  const { persistent } = cluster.topology;
  const holder = connection.holder as SimulatedBackend;
  if (persistent === undefined) return serveAs(connection, { node: holder.host.index, caches: true });
  if (choices && choices.length > 0) return serveAs(connection, choices.shift()!);

  // A connection that may move has each request decided where it then is.
  const { workload } = cluster.job;
  const requests = Array.from({ length: persistent === 'forward' ? received - current : 1 }, (_, offset) => {
    const target = targetAt(workload, current + offset);
    return { target, sizeBytes: workload.sizes[target], isCached: holder.machine.has(target) };
  });
  const batch = { node: holder.host.index, diskQueue: holder.machine.diskQueue, requests };
  cluster.deciding.decideBatch(connection, batch, (decided) => {
    connection.choices = decided;
    serveAs(connection, decided.shift()!);
  });
}

function serveAs(connection: SimulatedConnection, { node, caches }: Choice): void {
  const { cluster, holder, acceptor } = connection;
  const isForward = cluster.topology.persistent === 'forward';
  const chosen = cluster.backends[node];
  holder.counts.laterRequests++;
  // The node may have been missed since its batch was decided.
  if (node === holder.host.index || (isForward && holder.membership?.isMissed(chosen.host))) {
    connection.server = holder as SimulatedBackend;
    return connection.serve(caches ? ArrivalPath.later : ArrivalPath.uncached);
  }

  holder.counts.laterPassedOn++;
  connection.server = chosen;
  if (isForward) {
    connection.hasHelpers = true;
    holder.accepting.fetch();
    return cluster.tell(holder, chosen, { run: () => connection.serve(ArrivalPath.fetched) });
  }
  // The node that accepted forwards the client's packets, so the connection goes by way of it.
  const handOn = (): void => {
    if (acceptor.membership?.isMissed(chosen.host)) return connection.failFrom(acceptor, 'ECONNRESET');
    acceptor.accepting.passOn();
    cluster.tell(acceptor, chosen, { run: () => connection.arriveAt(chosen) });
  };
  const move = (): void => {
    holder.accepting.passOn(true);
    cluster.tell(holder, acceptor, { run: handOn });
  };
  if (connection.downlink) connection.downlink.whenUnsent(0, move);
  else move();
}
