import { existsSync, readFileSync } from 'node:fs';
import { freemem } from 'node:os';
import { formatNumber, GB, sum } from '../../common/numbers.ts';
import { sysctlFile } from '../../emulator/sysctls.ts';
import { folderWith, start } from '../support/cli.ts';
import { descendantsOf } from '../support/processes.ts';
import { isWithin, percentOff, report } from './support.ts';

const BACKENDS = 96;
/** Each gives just over five requests for each of the 6,199 connections, which is the least that draws no warning. */
const DURATIONS = { wrr: '9s', 'lard-r': '3s' };
/** Linux's default gc_thresh2. Above it the kernel starts to evict learnt entries, and at twice as many it refuses. */
const MOST_LEARNT_NEIGHBOURS = 512;
const [MEMORY_PERIOD_MS, NEIGHBOURS_PERIOD_MS] = [250, 5000];
/** A flag in /proc/net/arp. */
const PERMANENT = 0x4;

export async function scale() {
  const rows = [];
  for (const [policy, duration] of Object.entries(DURATIONS)) {
    const { point, peakBytes, learnt, seconds, starts } = await watchRun({
      policy,
      // The files are more than all the caches hold, and the front-end is fast, so the back-ends set the pace.
      frontend: { cpuSpeed: 16 },
      backends: { count: BACKENDS, cache: '1MB' },
      workload: {
        zipf: { files: 50_000, alpha: 0.8, size: '8KB' },
        ...{ warmup: 300_000, warmupEngine: 'simulate', duration },
      },
    });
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
      ['  peak memory', `${(peakBytes / GB).toFixed(1)} GB`, peakBytes < 7 * GB],
      ['  most learnt neighbour entries', learnt, learnt < MOST_LEARNT_NEIGHBOURS],
      ['  slowdown, attempts and real time', `${slowdown}, ${starts}, ${seconds.toFixed(0)} s`, ''],
    );
  }
  report(
    `${BACKENDS} Apache back-ends: the verdict passes, within 10% of the simulator, under 7 GB, on default neighbour limits`,
    ['measure', 'value'],
    [...rows, ["this machine's neighbour limits", `${neighbourLimits()} (defaults: 128, 512, 1024)`, '']],
  );
}

/** Memory is what the whole machine loses, so that the kernel's stacks, sockets and files count too. */
async function watchRun(topology) {
  const [startMs, freeBytes] = [performance.now(), freemem()];
  const run = start(['run', 'a.yaml', '--json'], { cwd: folderWith({ 'a.yaml': topology }) });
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
