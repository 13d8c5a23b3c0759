import { existsSync } from 'node:fs';
import { AUTHORITATIVE_ANSWER, encode, type Packet, type Question, RECURSION_DESIRED } from 'dns-packet';
import { NameServer } from '../../cluster/caches/name-server.ts';
import { backendsIn } from '../../topologies/hosts.ts';
import { SharedScoreboard } from '../client/scoreboard.ts';
import { runProgram } from '../host/program.ts';
import { openDatagrams } from '../io/datagrams.ts';
import { decodeDns, virtualNameIn, ZONE } from '../protocol/dns.ts';
import { DNS_PORT, Port, SCOREBOARD_FILE } from '../protocol/layout.ts';
import { cacheMessages } from '../protocol/messages.ts';
import { PipeChannel } from '../transport/channel.ts';
import { createTransport } from '../transport/registry.ts';

/** RFC 1035, section 4.1.1. */
const Code = { ok: 0, serverFailure: 2, noSuchName: 3, notImplemented: 4, refused: 5 } as const;
const OPCODE_BITS = 0x7800;

// The DNS server of `ring-dns`. It answers for the virtual names, and asks nobody else.
runProgram((context) => {
  const { topology, loop, hosts, membership } = context;
  const { names, ttl } = topology.policy.options;
  const board = existsSync(SCOREBOARD_FILE) ? new SharedScoreboard() : undefined;
  const server = new NameServer(topology, loop, membership, () => board?.taken ?? -1);
  const addresses = backendsIn(hosts).map(({ external }) => external.address);
  const transport = createTransport(context);
  let malformedDatagrams = 0;

  function answerTo({ name, type, class: kind }: Question): { code: number; answers?: Packet['answers'] } {
    const virtual = virtualNameIn(name);
    if (kind !== 'IN' || !`.${name.toLowerCase()}`.endsWith(`.${ZONE}`)) return { code: Code.refused };
    const isRegion =
      virtual?.region === undefined || topology.backends.some(({ region }) => region === virtual.region);
    if (virtual === undefined || virtual.number >= names || !isRegion) return { code: Code.noSuchName };
    if (type !== 'A') return { code: Code.ok };
    const answers = server
      .resolve(virtual)
      .map((node) => ({ type, name, ttl: ttl / 1000, data: addresses[node] }));
    return { code: answers.length > 0 ? Code.ok : Code.serverFailure, answers };
  }

  const send = openDatagrams(loop, { port: DNS_PORT }, (bytes, from) => {
    const { id, type, flags = 0, questions = [] } = decodeDns(bytes) ?? {};
    if (type !== 'query' || questions.length !== 1) return void malformedDatagrams++;
    const { code, answers } =
      flags & OPCODE_BITS ? { code: Code.notImplemented, answers: [] } : answerTo(questions[0]);
    const kept = flags & (RECURSION_DESIRED | OPCODE_BITS);
    send(
      encode({ id, type: 'response', flags: kept | AUTHORITATIVE_ANSWER | code, questions, answers }),
      from,
    );
  });
  transport.listen(Port.caches, (pipe) =>
    PipeChannel.accept(cacheMessages, pipe, {
      onMessage: (message) => message.kind === 'nameCounts' && server.hear(message.nameCounts.numbers),
    }),
  );
  return { sample: () => ({ counters: { ...transport.counters(), malformedDatagrams } }) };
});
