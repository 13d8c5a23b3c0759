import { closeSync, openSync, readFileSync } from 'node:fs';
import { sum } from '../../common/numbers.ts';
import type { Counters } from '../../cluster/counters/counters.ts';
import { busiestThreadSeconds } from './child.ts';

/** Columns of /proc/net/dev. */
const RX_BYTES = 0;
const RX_PACKETS = 1;
const TX_BYTES = 8;
const TX_PACKETS = 9;
const TX_DROPS = 11;

let spare = openSync('/dev/null', 'r');

/** Counters are read from files, and are needed most when connections have taken every other descriptor. */
export function withSpareDescriptor<T>(read: () => T): T {
  closeSync(spare);
  const result = read();
  spare = openSync('/dev/null', 'r');
  return result;
}

/** A program's own counters, with those that the kernel keeps for its host. `workSeconds` are those of its main thread. */
export function hostCounters(own: Counters, workSeconds: number, hasOwnServer: boolean): Counters {
  const devices = deviceCounters();
  const tcp = protocolCounters();
  const { user, system } = process.cpuUsage();
  const programCpuSeconds = (user + system) / 1e6;
  const deviceDrops = sum(Object.values(devices).map((columns) => columns[TX_DROPS]));
  return {
    ...own,
    programCpuSeconds,
    cpuSeconds: programCpuSeconds + (own.cpuSeconds ?? 0),
    workSeconds: workSeconds + (own.cpuSeconds ?? 0),
    busiestThreadSeconds: busiestThreadSeconds(),
    externalRxBytes: devices.eth0?.[RX_BYTES] ?? 0,
    externalTxBytes: devices.eth0?.[TX_BYTES] ?? 0,
    internalRxBytes: devices.eth1?.[RX_BYTES] ?? 0,
    internalTxBytes: devices.eth1?.[TX_BYTES] ?? 0,
    externalRxPackets: devices.eth0?.[RX_PACKETS] ?? 0,
    externalTxPackets: devices.eth0?.[TX_PACKETS] ?? 0,
    internalRxPackets: devices.eth1?.[RX_PACKETS] ?? 0,
    internalTxPackets: devices.eth1?.[TX_PACKETS] ?? 0,
    tcpSegments: tcp.OutSegs,
    tcpRetransmits: tcp.RetransSegs,
    synRetransmits: tcp.TCPSynRetrans ?? 0,
    // The length of its queue is that server's own choice, and no fault of this machine's.
    listenOverflows: hasOwnServer ? tcp.ListenOverflows : 0,
    hostDrops:
      (own.hostDrops ?? 0) +
      deviceDrops +
      (hasOwnServer ? 0 : tcp.ListenOverflows) +
      tcp.TCPBacklogDrop +
      tcp.RcvbufErrors,
  };
}

/** The host's TCP sockets, with those in TIME_WAIT. */
export function tcpSockets(): number {
  const [, inUse, waiting] = /^TCP: inuse (\d+) .* tw (\d+)/m.exec(linesOf('sockstat').join('\n'))!;
  return Number(inUse) + Number(waiting);
}

function deviceCounters(): Record<string, number[]> {
  const rows = linesOf('dev')
    .slice(2)
    .map((line) => line.trim().split(/:?\s+|:/));
  return Object.fromEntries(rows.map(([device, ...columns]) => [device, columns.map(Number)]));
}

/** These files have a line of names, then a line of values, for each protocol. */
function protocolCounters(): Record<string, number> {
  const rows = [...linesOf('snmp'), ...linesOf('netstat')]
    .filter((line) => /^(Tcp|TcpExt|Udp):/.test(line))
    .map((line) => line.split(' '));
  const [names, values] = [0, 1].map((parity) => rows.filter((_, index) => index % 2 === parity).flat());
  return Object.fromEntries(names.map((name, index) => [name, Number(values[index])]));
}

function linesOf(file: string): string[] {
  return readFileSync(`/proc/self/net/${file}`, 'utf8').trim().split('\n');
}
