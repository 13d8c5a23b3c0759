import { countOf, formatNumber, formatSpan } from '../../../common/numbers.ts';
import { MOST_SERVERS, type Tally } from '../tally.ts';
import type { Unread } from '../unread.ts';

export const MOST_STATES = 10_000;
/** More repeats than a lossy network would make. */
const FEWEST_REPEATS = 20;
const MOST_REPEATED = 0.1;

/** Why the monitor's numbers may be short of the truth. */
export function warningsAbout(
  { counts, oddities, series, servers, hasUnjudgedServers, copies, inSeveralNetworks }: Tally,
  { headersCut, unknownLink, droppedStates, tunnels, splitInTunnels }: Unread,
  { intervalMs = series.intervalMs, servers: chosen }: { intervalMs?: number; servers?: unknown[] },
): string[] {
  const { damaged, fragments, truncated, backInTime, gaps, oneSided, notHttp, retransmitted } = oddities;
  const packets = (count: number): string => countOf(count, 'packet');
  const noServer = (): string => {
    if (counts.packets === 0) return 'There were no packets.';
    if (chosen) return 'No connection was to a server that was asked for.';
    if (counts.connections === 0) return 'No TCP connection could be read, so no web server was seen.';
    if (tunnels.size > 0) return 'No web server was seen outside the tunnels that cannot be read.';
    return 'No web server was seen. If it is on an unusual port and speaks TLS, name it with --server.';
  };
  const inTunnels = [...tunnels].map(([name, count]) => `${packets(count)} of ${name}`).join(', ');
  const [firstInSeveral] = inSeveralNetworks;
  const checks: [count: number | boolean, text: string][] = [
    [servers.length === 0, noServer()],
    [
      tunnels.size,
      `Left out: ${inTunnels}. The monitor cannot read inside such a tunnel. Capture on the tunnel's own interface, or beyond its end.`,
    ],
    [
      unknownLink,
      `Left out: ${packets(unknownLink)} on a kind of link that is not Ethernet, Linux cooked, loopback or raw IP.`,
    ],
    [damaged, `Left out: ${packets(damaged)} with damaged headers.`],
    [
      fragments - splitInTunnels,
      `Left out: ${countOf(fragments - splitInTunnels, 'IP fragment')} of TCP or of a tunnel.`,
    ],
    [
      splitInTunnels,
      `A tunnel split ${packets(splitInTunnels)} into IP fragments, and only the first of each was read. Traffic is too low, and a request or a response that begins in a later fragment is not counted. Raise the MTU of the link that carries the tunnel.`,
    ],
    [
      headersCut,
      `Left out: ${packets(headersCut)} cut within the headers. Capture more of each, as with tcpdump -s 0.`,
    ],
    [
      truncated > headersCut,
      `The capture kept only the start of ${packets(truncated)}. A request or a response that begins in a lost part is not counted.`,
    ],
    [
      gaps,
      `The capture missed ${countOf(gaps, 'part')} of its streams. A request or a response that begins in one is not counted.`,
    ],
    [
      oneSided,
      `Only one direction of ${countOf(oneSided, 'connection')} was captured, so times, states and the processed rate leave that out. Capture where both pass.`,
    ],
    [
      notHttp,
      `No HTTP/1 could be read in ${countOf(notHttp, 'connection')}, as with TLS${truncated + splitInTunnels > 0 ? ', HTTP/2 or packets that were cut short' : ' or HTTP/2'}. Requests and responses leave that out, and response time has only the first exchange.`,
    ],
    [
      retransmitted >= FEWEST_REPEATS && retransmitted > MOST_REPEATED * counts.packets,
      `${countOf(retransmitted, 'segment')} came twice, and traffic counts both. If the capture has each frame twice, as from some mirrored ports, mend it with editcap -d.`,
    ],
    [
      copies,
      `Left out as copies: ${packets(copies)} already seen on another interface, VLAN or tunnel, as with tcpdump -i any. Only the count of packets includes them.`,
    ],
    [
      inSeveralNetworks.size,
      `${firstInSeveral?.name}${inSeveralNetworks.size > 1 ? ` and ${countOf(inSeveralNetworks.size - 1, 'other server')} were` : ' was'} seen in several virtual networks (VNIs or GRE keys). States take an address for one server, and traffic that is mirrored into two networks counts twice. Capture one network at a time.`,
    ],
    [
      backInTime,
      `Time runs backwards at ${packets(backInTime)}, so rates and states may be wrong. Sort the capture with reordercap.`,
    ],
    [
      series.intervalMs > intervalMs,
      `The series would be too long, so its steps are ${formatSpan(series.intervalMs)}, not ${formatSpan(intervalMs)}.`,
    ],
    [
      hasUnjudgedServers,
      `Only the first ${formatNumber(MOST_SERVERS)} servers were judged. Choose with --server.`,
    ],
    [droppedStates, `Only the last ${formatNumber(MOST_STATES)} changes of state are listed.`],
  ];
  return checks.filter(([count]) => count).map(([, text]) => text);
}
