import { formatBytes } from '../../common/numbers.ts';
import { endpointName } from '../../nodes/monitor/addresses.ts';
import { ACK, FIN, type Frame, RST, Segment, SYN } from '../../nodes/monitor/packets/decode.ts';
import { methodAt, statusAt } from '../../nodes/monitor/connections/messages.ts';
import { unframer } from '../../nodes/protocol/framing.ts';
import { Port, SERVED_BY_HEADER } from '../../nodes/protocol/layout.ts';
import { type HandoffMessage, handoffMessages } from '../../nodes/protocol/messages.ts';
import type { Sequence } from '../../reports/results.ts';
import { type Host, HTTP_PORT, type Network, nicsOf } from '../../topologies/hosts.ts';

/** Of a longer exchange, the middle is left out. */
const FIRST_STEPS = 40;
const LAST_STEPS = 16;
const LONGEST_LABEL = 34;
const MAC_BYTES = 6;
const FLAGS = Object.entries({ SYN, FIN, RST });
const HANDOFF_LABELS: Partial<Record<HandoffMessage['kind'], string>> = {
  take: 'take: TCP state and request',
  move: 'move: TCP state',
};

interface Packet {
  ms: number;
  network: Network;
  from: string;
  to: string;
  segment: Segment;
  /** The same for both directions of a connection. */
  connection: string;
  label: string;
}

/** One of the first connections of a run, with what nodes sent each other for it. Undefined if there was none. */
export function sequenceOf(
  frames: { network: Network; frame: Frame }[],
  hosts: Host[],
): Sequence | undefined {
  const packets = packetsOf(frames, hosts);
  const clients = new Set(hosts.filter(({ role }) => role === 'client').map(({ name }) => name));
  const byConnection = new Map<string, Packet[]>();
  for (const packet of packets) {
    const { segment, from, connection } = packet;
    const opens = segment.flags & SYN && segment.destinationPort === HTTP_PORT && clients.has(from);
    if (opens && !byConnection.has(connection)) byConnection.set(connection, []);
    byConnection.get(connection)?.push(packet);
  }
  // The best is one that was passed on, and that has ended.
  const merit = (own: Packet[]): number =>
    2 * Number(![undefined, own[0].to].includes(serverOf(own))) +
    Number(
      new Set(own.filter(({ segment }) => segment.flags & FIN).map(({ segment }) => segment.sourcePort))
        .size > 1,
    );
  const [own] = [...byConnection.values()].sort((a, b) => merit(b) - merit(a));
  if (own === undefined) return undefined;

  const internal = packets.filter(({ network, ms }) => network === 'internal' && ms >= own[0].ms);
  const all = [...own, ...handoffFor(own[0], internal), ...relayFor(own, internal)].sort(
    (a, b) => a.ms - b.ms,
  );
  const steps = all.map(({ ms, from, to, network, label }) => ({
    ms: Math.round(1000 * (ms - own[0].ms)) / 1000,
    from,
    to,
    network,
    label,
  }));
  const leftOut = steps.splice(FIRST_STEPS, Math.max(0, steps.length - FIRST_STEPS - LAST_STEPS)).length;
  return {
    clientPort: own[0].segment.sourcePort,
    steps,
    ...(leftOut > 0 && { leftOut: { after: FIRST_STEPS, count: leftOut } }),
  };
}

function packetsOf(frames: { network: Network; frame: Frame }[], hosts: Host[]): Packet[] {
  // Under handoff an IP address does not say which host sent a packet. A MAC address does.
  const byMac = new Map(
    hosts.flatMap((host) => nicsOf(host).map(({ mac }) => [mac.replaceAll(':', ''), host.name])),
  );
  const packets = frames.flatMap(({ network, frame }): Packet[] => {
    const segment = new Segment();
    const [to, from] = [0, MAC_BYTES].map((at) => byMac.get(frame.bytes.toString('hex', at, at + MAC_BYTES)));
    if (segment.decode(frame) !== 'tcp' || !from || !to) return [];
    const ends = [
      endpointName(segment.source, segment.sourcePort),
      endpointName(segment.destination, segment.destinationPort),
    ];
    return [
      {
        ms: frame.timeMs,
        network,
        from,
        to,
        segment,
        connection: ends.sort().join(' '),
        label: labelOf(segment),
      },
    ];
  });
  return packets.sort((a, b) => a.ms - b.ms);
}

function labelOf(segment: Segment): string {
  const { flags, dataBytes } = segment;
  const words = FLAGS.filter(([, flag]) => flags & flag).map(([name]) => name);
  if (dataBytes === 0)
    return [...words, ...(flags & ACK && (flags & SYN || words.length === 0) ? ['ACK'] : [])].join(', ');
  const data = segment.data();
  const line = firstLineOf(segment)
    .replace(/^HTTP\/1\.\d | HTTP\/1\.\d$/, '')
    .slice(0, LONGEST_LABEL);
  const size = formatBytes(dataBytes);
  return [methodAt(data) ? line : statusAt(data) ? `${line}, ${size}` : `data, ${size}`, ...words].join(', ');
}

function firstLineOf(segment: Segment): string {
  return segment.data().toString('latin1').split('\r\n')[0];
}

function serverOf(own: Packet[]): string | undefined {
  const reply = own.find(({ segment }) => statusAt(segment.data()));
  return (
    reply && new RegExp(`${SERVED_BY_HEADER}: (\\w+)`).exec(reply.segment.data().toString('latin1'))?.[1]
  );
}

/** The handoff protocol's messages about a connection. Those of many share one stream, and each has a number. */
function handoffFor({ segment: syn }: Packet, internal: Packet[]): Packet[] {
  const known = new Set<string>();
  return internal
    .filter(({ segment }) => segment.sourcePort === Port.handoff || segment.destinationPort === Port.handoff)
    .flatMap((packet) =>
      messagesIn(packet.segment).flatMap((message) => {
        const state = message.kind === 'take' ? message.take.state : undefined;
        const key = `${packet.connection} ${message.id}`;
        if (state?.clientPort === syn.sourcePort && (state.clientIp | 0) === syn.source) known.add(key);
        return known.has(key) ? [{ ...packet, label: HANDOFF_LABELS[message.kind] ?? message.kind }] : [];
      }),
    );
}

function messagesIn(segment: Segment): HandoffMessage[] {
  const messages: HandoffMessage[] = [];
  try {
    unframer(handoffMessages, (message) => messages.push(message))(segment.data());
  } catch {
    // It starts in the middle of a message.
  }
  return messages;
}

/** The first request as it was relayed, and its reply. Later requests of other clients share that connection. */
function relayFor(own: Packet[], internal: Packet[]): Packet[] {
  const request = own.find(({ segment }) => methodAt(segment.data()));
  const server = serverOf(own);
  if (request === undefined) return [];
  const since = internal.filter(({ ms }) => ms >= request.ms && ms <= own.at(-1)!.ms);
  const isRequest = ({ segment }: Packet): boolean =>
    segment.destinationPort === Port.relay && segment.dataBytes > 0;
  const relayed = since.find(
    (packet) =>
      isRequest(packet) &&
      packet.from === request.to &&
      packet.to === server &&
      firstLineOf(packet.segment) === firstLineOf(request.segment),
  );
  const shared = since.filter(({ connection }) => connection === relayed?.connection);
  const start = shared.indexOf(relayed!);
  const next = shared.findIndex((packet, at) => at > start && isRequest(packet));
  const isNew = shared[0]?.segment.flags & SYN && shared.findIndex(isRequest) === start;
  return shared.slice(isNew ? 0 : start, next < 0 ? undefined : next);
}
