import { randomBytes } from 'node:crypto';
import { execOn } from '../../support/cli.ts';
import { isWithin, median, percentOff, report } from '../support.ts';

const LINKS = [
  [10, 20],
  [100, 0],
  [100, 5],
  [1000, 1],
];
const small = (link, more = {}) => ({
  hardware: 'native',
  clients: { count: 1, link },
  backends: { count: 1 },
  ...more,
});

// A host's network namespace has its name, so one command can start the server on another host.
const MEASURE = `
  nsenter --net=/run/netns/frontend iperf3 -s >/dev/null 2>&1 &
  ping -n -c 21 -i 0.05 frontend >&2
  echo [; iperf3 -J -c frontend -t 5 -O 2; echo ,; iperf3 -J -c frontend -t 5 -O 2 -R; echo ]`;

export async function links() {
  const rows = [];
  for (const [mbit, delayMs] of LINKS) {
    const { stdout, stderr } = await execOn(
      small({ rate: `${mbit}Mbit`, delay: `${delayMs}ms` }),
      'client1',
      ['sh', '-c', MEASURE],
    );
    const rates = JSON.parse(stdout).map(({ end }) => end.sum_received.bits_per_second / 1e6);
    const roundTripMs = median([...stderr.matchAll(/time=([\d.]+)/g)].map((match) => Number(match[1])));
    const met = rates.every((rate) => isWithin(rate, mbit, 0.07)) && Math.abs(roundTripMs - 2 * delayMs) <= 1;
    rows.push([
      `${mbit} Mbit, ${delayMs} ms`,
      ...rates.map((rate) => `${rate.toFixed(1)} (${percentOff(rate, mbit)})`),
      roundTripMs,
      met,
    ]);
  }
  report(
    'Links: rate within 7% and round trip within 1 ms',
    ['asked', 'iperf3 up', 'iperf3 down', 'ping ms'],
    rows,
  );
}

export async function offload() {
  const size = 5 * 1024 * 1024;
  const rows = [];
  for (const [name, link] of [['not shaped'], ['20 ms, 1% loss', { delay: '20ms', loss: '1%' }]]) {
    const topology = small(link, { backends: { count: 1, docroot: 'site' } });
    const command = ['sh', '-c', 'curl -sS cluster/big.bin | cmp - site/big.bin'];
    const { status, stdout } = await execOn(
      topology,
      'client1',
      command,
      { 'site/big.bin': randomBytes(size) },
      ['--json'],
    );
    const host = JSON.parse(stdout).hosts.find(({ name }) => name === 'frontend');
    const counters = [host.externalRxBytes, host.externalTxBytes, host.internalRxBytes, host.internalTxBytes];
    rows.push([
      name,
      ...counters.map((bytes) => `${((100 * bytes) / size).toFixed(2)}%`),
      status === 0 && counters.every((bytes) => bytes < 0.05 * size),
    ]);
  }
  const headings = ['client link', 'external in', 'external out', 'internal in', 'internal out'];
  report("Handoff: each of the front-end's NIC counters is under 5% of a 5 MB reply", headings, rows);
}
