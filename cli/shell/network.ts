import { InputError } from '../../common/errors.ts';
import { formatBitRate } from '../../common/numbers.ts';
import { runScript } from '../../emulator/runtimes/script.ts';
import { describeLink } from '../../reports/pages/describe-hosts.ts';
import { terminalTable } from '../../reports/tables/terminal.ts';
import { longestRoundTripMs } from '../../topologies/rules/fault-rules.ts';
import {
  backendsIn,
  type Host,
  type Nic,
  nicsOf,
  SERVICE_ADDRESS,
  SERVICE_NAME,
} from '../../topologies/hosts.ts';
import type { Command, Session } from './session.ts';

// The commands that a Mininet user knows.

const IPERF_SECONDS = 3;
/** Away from iperf3's own, which a user's server may have. */
const IPERF_PORT = 5299;
/** On a slower link, a full queue would hold up iperf3's own closing messages, and whatever the user tries next. */
const PACED_BELOW_BITS_PER_SECOND = 10e6;
/** Enough to keep the link full. */
const PACE_OVER_RATE = 1.25;

export const nodes: Command = {
  usage: '',
  help: 'Lists the hosts and the switches',
  mostWords: 0,
  run: ({ hostNames, switchNames, console }) =>
    console.print(`Hosts: ${hostNames.join(' ')}\nSwitches: ${switchNames.join(' ')}`),
};

export const net: Command = {
  usage: '',
  help: 'Shows each link',
  mostWords: 0,
  run({ conditions, trunks, console }) {
    const rows = [
      ...[...conditions].flatMap(([name, condition]) =>
        nicsOf(condition.host).map((nic) =>
          rowOf(`${name}:${nic.device}`, nic, condition.carries(nic.network)),
        ),
      ),
      ...trunks.map((trunk) => rowOf(trunk.between[0], trunk, !trunk.isCut)),
    ];
    console.print(terminalTable({ headings: ['from', 'to', 'state', 'each way'], rows, wordColumns: 4 }));
  },
};

function rowOf(from: string, nic: Nic, isUp: boolean): string[] {
  return [from, nic.switch, isUp ? 'up' : 'down', describeLink(nic.link) || 'not shaped'];
}

export const dump: Command = {
  usage: '',
  help: "Shows each host's addresses and state",
  mostWords: 0,
  run({ conditions, console }) {
    const rows = [...conditions].map(([name, { host, isCrashed, isStopped, isDrained }]) => [
      name,
      host.external.address,
      host.internal?.address ?? '–',
      isCrashed ? 'crashed' : isStopped ? 'stopped' : isDrained ? 'drained' : 'up',
    ]);
    rows.push([SERVICE_NAME, SERVICE_ADDRESS, '–', 'the service']);
    for (const [name, { host }] of conditions)
      if (host.serviceAddress) rows.push([name, host.serviceAddress, '–', 'its service address']);
    console.print(
      terminalTable({ headings: ['host', 'external', 'internal', 'state'], rows, wordColumns: 4 }),
    );
  },
};

export const pingall: Command = {
  usage: '',
  help: 'Pings every host from every other',
  mostWords: 0,
  async run(session, _, signal) {
    // The monitor only listens.
    const hosts = session.cluster.hosts.filter(({ role }) => role !== 'monitor');
    let sent = 0;
    let answered = 0;
    for (const host of hosts) {
      if (signal.aborted) break;
      const others = hosts.filter((other) => other !== host);
      const pings = others.map(
        ({ name, external }) =>
          `(ping -c 1 -W ${patienceSecondsOf(session)} ${external.address} >/dev/null 2>&1 && echo ${name}) &`,
      );
      const heard = (await run(session, host.name, 'ping', [...pings, 'wait'])).split('\n');
      const marks = others.map(({ name }) => (heard.includes(name) ? name : 'X'));
      session.console.print(`${host.name} -> ${marks.join(' ')}`);
      sent += marks.length;
      answered += marks.filter((mark) => mark !== 'X').length;
    }
    session.console.print(
      `${Math.ceil((100 * (sent - answered)) / sent)}% dropped (${answered}/${sent} received)`,
    );
  },
};

export const iperf: Command = {
  usage: '[FROM TO]',
  help: `Measures TCP's rate for ${IPERF_SECONDS} s`,
  mostWords: 2,
  words: ({ hostNames }) => hostNames,
  async run(session, names) {
    const { hosts, slowdown } = session.cluster;
    const [from, to] =
      names.length > 0
        ? [session.host(names[0]), session.host(names[1])]
        : [hosts[0], backendsIn(hosts).at(-1)!];
    const seconds = Math.ceil(IPERF_SECONDS * slowdown);
    const limit = `timeout ${seconds + 6 * patienceSecondsOf(session)}`;
    const isListening = `ss -Hltn sport = :${IPERF_PORT} | grep -q .`;
    const server = await run(session, to.name, 'iperf3', [
      `${limit} iperf3 --server --one-off --port ${IPERF_PORT} </dev/null >/dev/null 2>&1 &`,
      `echo $!; until ${isListening} || ! kill -0 $!; do sleep 0.02; done`,
    ]);
    const client = `${limit} iperf3 --json --client ${to.external.address} --port ${IPERF_PORT} --time ${seconds} ${pacingOf(session, from, to)} --connect-timeout ${2000 * patienceSecondsOf(session)}`;
    const printed = await run(session, from.name, 'iperf3', [`${client} </dev/null || true`]);
    await run(session, to.name, 'iperf3', [`kill ${server.trim()} 2>/dev/null || true`]);
    const { end, error } = JSON.parse(/^{[^]*?^}/m.exec(printed)?.[0] ?? '{}');
    if (error || !end)
      return session.console.print(`${from.name} -> ${to.name}: no result (${error ?? 'it did not end'})`);
    session.console.print(
      `${from.name} -> ${to.name}: ${formatBitRate(end.sum_received.bits_per_second * slowdown)}/s`,
    );
  },
};

/** iperf3's flags that keep it from sending much more than a slow path can carry. */
function pacingOf({ cluster, trunks }: Session, from: Host, to: Host): string {
  const rateOf = ({ link }: Nic): number => link?.bitsPerSecond ?? Infinity;
  // Between two switches, the path has at least one of their links.
  const betweenSwitches =
    from.external.switch === to.external.switch ? Infinity : Math.max(...trunks.map(rateOf));
  const most = Math.min(rateOf(from.external), rateOf(to.external), betweenSwitches);
  if (most >= PACED_BELOW_BITS_PER_SECOND) return '';
  return `--length 1448 --bitrate ${Math.ceil((PACE_OVER_RATE * most) / cluster.slowdown)}`;
}

/** Real time, for one round trip. */
function patienceSecondsOf({ cluster, trunks }: Session): number {
  const delaysMs = [...cluster.hosts.flatMap(nicsOf), ...trunks].map(({ link }) =>
    link ? link.delayMs + link.jitterMs : 0,
  );
  // The first packet may wait for ARP's round trip too.
  const mostMs = 2 * Math.max(longestRoundTripMs(cluster.topology), 4 * Math.max(...delaysMs));
  return 1 + Math.floor((mostMs * cluster.slowdown) / 500) / 2;
}

async function run({ cluster }: Session, host: string, program: string, lines: string[]): Promise<string> {
  const script = {
    purpose: `run ${program}`,
    remedy: 'Run "npm run setup".',
    lines: [`command -v ${program} >/dev/null || { echo "it is not installed." >&2; exit 1; }`, ...lines],
  };
  // The cluster is still sound, so the shell goes on.
  return runScript(cluster.sandbox, host, script).catch((error: Error) =>
    Promise.reject(new InputError(error.message)),
  );
}
