import { closeSync, openSync, readdirSync, readFileSync } from 'node:fs';
import { sum } from '../../common/numbers.ts';
import type { Counters } from '../../engine/counters.ts';
import type { Loop } from '../io/loop.ts';
import { SYS, syscall } from '../native/sys.ts';

/** Columns of /proc/net/dev. */
const [RX_BYTES, TX_BYTES, TX_DROPS] = [0, 8, 11];
/** Fields of /proc/PID/stat, from the one after the name. */
const [PARENT, CHILDREN_USER_TICKS, CHILDREN_SYSTEM_TICKS] = [1, 13, 14];
const TICKS_A_SECOND = 100;

let spare = openSync('/dev/null', 'r');

/** Counters are read from files, and are needed most when connections have taken every other descriptor. */
export function withSpareDescriptor<T>(read: () => T): T {
  closeSync(spare);
  const result = read();
  spare = openSync('/dev/null', 'r');
  return result;
}

/** A program's own counters, with those that the kernel keeps for its host. */
export function hostCounters(own: Counters): Counters {
  const devices = deviceCounters();
  const tcp = protocolCounters();
  const { user, system } = process.cpuUsage();
  const programCpuSeconds = (user + system) / 1e6;
  const deviceDrops = sum(Object.values(devices).map((columns) => columns[TX_DROPS]));
  return {
    ...own,
    programCpuSeconds,
    cpuSeconds: programCpuSeconds + (own.cpuSeconds ?? 0),
    externalRxBytes: devices.eth0?.[RX_BYTES] ?? 0,
    externalTxBytes: devices.eth0?.[TX_BYTES] ?? 0,
    internalRxBytes: devices.eth1?.[RX_BYTES] ?? 0,
    internalTxBytes: devices.eth1?.[TX_BYTES] ?? 0,
    tcpSegments: tcp.OutSegs,
    tcpRetransmits: tcp.RetransSegs,
    hostDrops:
      (own.hostDrops ?? 0) + deviceDrops + tcp.ListenOverflows + tcp.TCPBacklogDrop + tcp.RcvbufErrors,
  };
}

/** The CPU time of another process, to the nanosecond. /proc has it only in hundredths of a second. */
export function cpuSecondsOf(pid: number): number {
  const timespec = new BigInt64Array(2);
  // The clock's number is made as in clock_getcpuclockid(3).
  syscall(SYS.clock_gettime, (~pid << 3) | 2, timespec);
  return Number(timespec[0]) + Number(timespec[1]) / 1e9;
}

/** With those of all its descendants, living or dead. */
export function cpuSecondsOfFamily(ancestor: number): number {
  const processes = allProcesses();
  const secondsOf = (pid: number): number =>
    cpuSecondsOf(pid) +
    (processes.find((one) => one.pid === pid)?.reapedSeconds ?? 0) +
    sum(processes.filter(({ parent }) => parent === pid).map((child) => secondsOf(child.pid)));
  return secondsOf(ancestor);
}

export function childrenOf(pid: number): number {
  return allProcesses().filter(({ parent }) => parent === pid).length;
}

interface Status {
  pid: number;
  parent: number;
  reapedSeconds: number;
}

let lastScan: Status[] | undefined;

/** With hundreds of them this takes milliseconds, so one scan serves all of a sample. */
function allProcesses(): Status[] {
  if (lastScan) return lastScan;
  setImmediate(() => (lastScan = undefined));
  return (lastScan = readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap(statusOf));
}

/** Empty if the process has gone. */
function statusOf(pid: string): Status[] {
  try {
    const fields = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1)!.split(' ').map(Number);
    const reapedSeconds = (fields[CHILDREN_USER_TICKS] + fields[CHILDREN_SYSTEM_TICKS]) / TICKS_A_SECOND;
    return [{ pid: Number(pid), parent: fields[PARENT], reapedSeconds }];
  } catch {
    return [];
  }
}

/** Adds up how late a program's timed steps run, for the fidelity verdict. */
export class Lateness {
  readonly counters = { lateMs: 0, timedSteps: 0 };

  constructor(private readonly loop: Loop) {}

  /** Call it from a task. */
  note(): void {
    this.counters.lateMs += this.loop.lateMs();
    this.counters.timedSteps++;
  }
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
