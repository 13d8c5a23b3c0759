import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'yaml';
import { MB } from '../../../common/numbers.ts';
import { execOn, PROJECT, runTopology } from '../../support/cli.ts';
import { isWithin, median, percentOff, report } from '../support.ts';

const example = (name) => parse(readFileSync(join(PROJECT, `topologies/examples/${name}.yaml`), 'utf8'));
const total = (hosts, field) => hosts.reduce((sum, host) => sum + host[field], 0);
const TWO_BY_TWO = { communication: ['fast', 'slow'], mechanism: ['handoff', 'relay'] };

export async function press() {
  const rows = [];
  for (const count of [4, 8]) {
    const topology = example('communication');
    const { points } = await runTopology({
      ...topology,
      clients: { connections: 16 * count },
      backends: { ...topology.backends, count },
      workload: {
        ...topology.workload,
        zipf: { ...topology.workload.zipf, files: 64 * count },
        duration: '5s',
      },
    });
    points.forEach(
      (
        { params, throughput, simulated, forwardedRatio, hosts, bodyBytes, fidelity, errors, corrupt },
        index,
      ) => {
        const isRelay = params.mechanism === 'relay';
        const onNics = total(hosts, 'internalTxBytes') / (forwardedRatio * bodyBytes);
        const keepsOffNics = !isRelay || params.communication === 'slow' || onNics < 0.01;
        rows.push([
          `${count} nodes, ${params.communication}, ${params.mechanism}`,
          ...[throughput, simulated.throughput].map((rate) => rate.toFixed(0)),
          percentOff(throughput, simulated.throughput),
          `${(100 * forwardedRatio).toFixed(0)}%`,
          isRelay ? (points[index - 1].throughput / throughput).toFixed(2) : '',
          `${(100 * onNics).toFixed(2)}%`,
          isWithin(throughput, simulated.throughput, 0.05) &&
            keepsOffNics &&
            fidelity.ok &&
            errors + corrupt === 0,
        ]);
      },
    );
  }
  const headings = ['', 'req/s', 'simulated', 'off by', 'forwarded', 'handoff / relay', 'on internal NICs'];
  report(
    'PRESS: within 5% of the simulator, and under 1% of relayed bytes on NICs when fast',
    headings,
    rows,
  );
}

export async function native() {
  const { points } = await runTopology({
    ...example('native'),
    repeat: 2,
    sweep: { 'backends.server': ['apache', 'builtin'], ...TWO_BY_TWO },
  });
  const rows = points.map(({ params, cpuMsPerRequest, interval95, forwardedRatio, errors, corrupt }) => [
    Object.values(params).join(', '),
    `${cpuMsPerRequest.toFixed(3)} ±${interval95.cpuMsPerRequest.toFixed(3)}`,
    (cpuMsPerRequest / points[0].cpuMsPerRequest).toFixed(2),
    `${(100 * forwardedRatio).toFixed(0)}%`,
    errors + corrupt === 0,
  ]);
  report('Measured CPU for a request, with no errors', ['', 'ms', 'against the first', 'forwarded'], rows);
}

export async function rings() {
  const { playOn } = await import('../../support/transport.ts');
  const runs = { san: [], tcp: [] };
  for (let round = 0; round < 5; round++)
    for (const transport in runs) runs[transport].push(await playOn(transport, 'cpu', MB));
  const rows = [8, 64].map((size) => {
    const [san, tcp] = Object.values(runs).map((results) => median(results.map((result) => result[size])));
    return [`${size} KB`, san.toFixed(1), tcp.toFixed(1), (san / tcp).toFixed(2), san <= tcp / 3];
  });
  report(
    "CPU for a message in µs, at both ends, 32 outstanding: at most a third of TCP's",
    ['', 'rings', 'TCP', 'ratio'],
    rows,
  );
}

export async function idle() {
  const rows = [];
  for (const communication of TWO_BY_TWO.communication) {
    const topology = {
      architecture: 'distributed',
      policy: 'rr',
      mechanism: 'relay',
      communication,
      backends: { count: 8 },
    };
    // After some requests, so that the nodes are connected. The first field of schedstat is a thread's CPU time in ns.
    // The threads are listed once, or the commands that read them would be counted too.
    const script = `cpu() { awk '{ ns += $1 } END { printf "%.0f\\n", ns }' "$@"; }
      ab -q -n 500 -c 8 http://cluster/ >/dev/null; sleep 15
      set -- /proc/[0-9]*/task/*/schedstat; cpu "$@"; sleep 20; cpu "$@"`;
    const [before, after] = (await execOn(topology, 'client1', ['sh', '-c', script])).stdout
      .split('\n')
      .map(Number);
    const percent = (100 * (after - before)) / 20e9;
    rows.push([`8 nodes, ${communication}`, percent.toFixed(2), after > before && percent < 2]);
  }
  report('An idle cluster: under 2% of a core', ['', '% of a core'], rows);
}
