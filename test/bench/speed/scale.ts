import { existsSync, readFileSync } from 'node:fs';
import { freemem } from 'node:os';
import { join } from 'node:path';
import { formatNumber, GB, sum } from '../../../common/numbers.ts';
import { sysctlFile } from '../../../emulator/network/sysctls.ts';
import { folderWith, PROJECT, start } from '../../support/cli.ts';
import { descendantsOf } from '../../support/processes.ts';
import { isWithin, percentOff, report } from '../support.ts';

const FILE = join(PROJECT, 'topologies/examples/largest.yaml');
const BACKENDS = 250;
/** Linux's default gc_thresh2. Above it the kernel starts to evict learnt entries, and at twice as many it refuses. */
const MOST_LEARNT_NEIGHBOURS = 512;
const [MEMORY_PERIOD_MS, NEIGHBOURS_PERIOD_MS] = [250, 5000];
/** A flag in /proc/net/arp. */
const PERMANENT = 0x4;

export async function scale() {
  const rows = [];
  for (const policy of ['lard-r', 'ring']) {
    const { point, peakBytes, learnt, seconds, starts } = await watchRun(policy);
    const { fidelity, throughput, simulated, slowdown, requests, errors, corrupt } = point;
    rows.push(
      [`${policy}: verdict`, fidelity.ok ? 'passes' : fidelity.reasons.join('\n'), fidelity.ok],
      [
        '  req/s, emulated and simulated',
        `${formatNumber(throughput)} and ${formatNumber(simulated.throughput)}, ${percentOff(throughput, simulated.throughput)}`,
        isWithin(throughput, simulated.throughput, 0.1),
      ],
      [
        '  requests, and failures',
        `${formatNumber(requests)} and ${errors + corrupt}`,
        errors + corrupt === 0,
      ],
      ['  peak memory', `${(peakBytes / GB).toFixed(1)} GB`, peakBytes < 10 * GB],
      ['  most learnt neighbour entries', learnt, learnt < MOST_LEARNT_NEIGHBOURS],
      [
        '  slowdown, attempts and real time',
        `${slowdown}, ${starts}, ${seconds.toFixed(0)} s`,
        seconds < 600,
      ],
    );
  }
  report(
    `${BACKENDS} Apache back-ends: the verdict passes, within 10% of the simulator, under 10 GB and 10 minutes, on default neighbour limits`,
    ['measure', 'value'],
    [...rows, ["this machine's neighbour limits", `${neighbourLimits()} (defaults: 128, 512, 1024)`, '']],
  );
}

/** Memory is what the whole machine loses, so that the kernel's stacks, sockets and files count too. */
async function watchRun(policy) {
  const [startMs, freeBytes] = [performance.now(), freemem()];
  const run = start(['run', FILE, '--set', `case=${policy}`, '--json'], { cwd: folderWith({}) });
  let [peakBytes, learnt] = [0, undefined];
  const timers = [
    setInterval(() => (peakBytes = Math.max(peakBytes, freeBytes - freemem())), MEMORY_PERIOD_MS),
    setInterval(() => {
      const programs = descendantsOf(run.child.pid).filter(({ command }) => command.startsWith('batonnet '));
      if (programs.length > BACKENDS) learnt = Math.max(learnt ?? 0, sum(programs.map(learntNeighboursOf)));
    }, NEIGHBOURS_PERIOD_MS),
  ];
  const { status, stdout, stderr } = await run.done;
  timers.forEach(clearInterval);
  if (status !== 0) throw new Error(stderr);
  const [seconds, starts] = [(performance.now() - startMs) / 1000, stderr.split('Starting again').length];
  return { point: JSON.parse(stdout).points[0], peakBytes, learnt, seconds, starts };
}

/** In the network namespace of a process. */
function learntNeighboursOf({ pid }) {
  try {
    const entries = readFileSync(`/proc/${pid}/net/arp`, 'utf8').trim().split('\n').slice(1);
    return entries.filter((entry) => !(Number(entry.split(/\s+/)[2]) & PERMANENT)).length;
  } catch (error) {
    if (existsSync(`/proc/${pid}/ns/net`)) throw error;
    return 0; // it has ended
  }
}

/** A container cannot see them. */
function neighbourLimits() {
  const files = [1, 2, 3].map((level) => sysctlFile(`net.ipv4.neigh.default.gc_thresh${level}`));
  return files.every(existsSync)
    ? files.map((file) => readFileSync(file, 'utf8').trim()).join(', ')
    : 'hidden';
}
