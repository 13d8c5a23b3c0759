import { encode } from 'dns-packet';
import type { LookUp } from '../../cluster/caches/proxy-list.ts';
import { backendsIn } from '../../topologies/hosts.ts';
import type { Context } from '../host/program.ts';
import { openDatagrams } from '../io/datagrams.ts';
import { decodeDns, textOf } from '../protocol/dns.ts';
import { DNS_PORT } from '../protocol/layout.ts';

/** A question's number has 16 bits. One that was never answered gives way when its number comes round again. */
const NUMBERS = 2 ** 16;

/** Asks the cluster's DNS server for the caches behind a name. */
export function resolverFor({ loop, hosts }: Context): LookUp {
  const server = { address: hosts.find(({ role }) => role === 'dns')!.external.address, port: DNS_PORT };
  const addresses = backendsIn(hosts).map(({ external }) => external.address);
  const asked = new Map<number, (nodes: number[]) => void>();
  let id = 0;
  const send = openDatagrams(loop, {}, (bytes, from) => {
    const reply = from.address === server.address ? decodeDns(bytes) : undefined;
    const then = asked.get(reply?.id ?? -1);
    if (then === undefined) return;
    asked.delete(reply!.id!);
    then(reply!.answers!.flatMap((answer) => (answer.type === 'A' ? addresses.indexOf(answer.data) : [])));
  });
  return (name, then) => {
    asked.set((id = (id + 1) % NUMBERS), then);
    send(encode({ id, type: 'query', questions: [{ type: 'A', name: textOf(name) }] }), server);
  };
}
