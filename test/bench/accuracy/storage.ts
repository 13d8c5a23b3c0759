import { readFileSync } from 'node:fs';
import { gunzipSync } from 'node:zlib';
import { runTopology } from '../../support/cli.ts';
import { report, skip } from '../support.ts';
import { NASA } from '../workloads.ts';

const POLICIES = ['wrr', 'lb', 'lard-r'];
const SETUPS = {
  '4 MB, 219 connections': { 'backends.cache': '4MB' },
  '4 MB, 16 connections': { 'backends.cache': '4MB', 'clients.connections': 16 },
  '16 MB, 219 connections': { 'backends.cache': '16MB' },
  '4 MB, 16 connections, no file over 128 KB': {
    'backends.cache': '4MB',
    'clients.connections': 16,
    'workload.trace': 'small.log',
  },
};

/** The NASA log on real storage with nothing modelled, beside the simulator with the same cache and disk. It needs root. */
export async function storage() {
  if (!NASA) return skip('real storage');
  const log = gunzipSync(readFileSync(NASA.workload.trace)).toString('latin1');
  const files = {
    'small.log': Buffer.from(
      log.replace(/\d+$/gm, (size) => Math.min(size, 128 * 1024)),
      'latin1',
    ),
  };
  for (const [name, setup] of Object.entries(SETUPS)) {
    const { points } = await runTopology(
      {
        backends: { count: 4, storage: 'real', disk: { iops: 50 } },
        workload: { ...NASA.workload, warmup: '25%' },
        sweep: {
          how: {
            real: { ...setup, hardware: 'native' },
            simulated: { ...setup, hardware: 'ideal', engine: 'simulate' },
          },
          policy: POLICIES,
        },
      },
      files,
    );
    const [real, simulated] = [points.slice(0, POLICIES.length), points.slice(POLICIES.length)];
    const rankIn = (all, one) => all.filter(({ throughput }) => throughput > one.throughput).length + 1;
    report(
      `${name}: hit ratios within 5 points, and the same ranking`,
      ['', 'hits', 'simulated', 'req/s', 'simulated', 'cache MB', 'reads/req'],
      real.map((point, at) => [
        POLICIES[at] + (point.fidelity.ok ? '' : '*'),
        ...[point, simulated[at]].map(({ hitRatio }) => (100 * hitRatio).toFixed(1)),
        ...[point, simulated[at]].map(({ throughput }) => throughput.toFixed(0)),
        (point.realCacheBytes / 2 ** 20).toFixed(2),
        point.diskReadsPerRequest.toFixed(3),
        Math.abs(point.hitRatio - simulated[at].hitRatio) <= 0.05 &&
          rankIn(real, point) === rankIn(simulated, simulated[at]),
      ]),
    );
  }
}
