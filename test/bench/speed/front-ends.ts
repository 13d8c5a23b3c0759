import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { KB, MB, sum } from '../../../common/numbers.ts';
import { withCluster } from '../../../emulator/cluster.ts';
import { runScript } from '../../../emulator/runtimes/script.ts';
import { Observation } from '../../../cluster/counters/observation.ts';
import { backendsIn } from '../../../topologies/hosts.ts';
import { loadExperiment } from '../../../topologies/loader/load.ts';
import { folderWith } from '../../support/cli.ts';

// The clusters that are set beside HAProxy. They differ only in their front-end.

export const SIZES = { '8KB': 8 * KB, '64KB': 64 * KB, '1MB': MB };
export const CONNECTIONS = 32;
export const FRONT_ENDS = {
  HAProxy: { mechanism: 'relay', frontend: { proxy: 'haproxy' } },
  'handoff, userspace': { policy: 'rr' },
  'handoff, kernel': { policy: 'rr', frontend: { forwarder: 'kernel' } },
  relay: { policy: 'rr', mechanism: 'relay' },
};
export const NATIVE = { hardware: 'native', clients: { count: 1 }, backends: { count: 4 } };

/** Builds the named clusters and gives them to `use`. They stand side by side, so that they can be loaded in short turns. */
export function withFrontEnds([name, ...others], use, clusters = {}) {
  if (name === undefined) return use(clusters);
  const site = Object.entries(SIZES).map(([file, bytes]) => [`site/${file}`, randomBytes(bytes)]);
  const file = { ...NATIVE, ...FRONT_ENDS[name], backends: { ...NATIVE.backends, docroot: 'site' } };
  const folder = folderWith({ ...Object.fromEntries(site), 'a.yaml': file });
  const [{ topology }] = loadExperiment(join(folder, 'a.yaml'), []).points;
  return withCluster({ topology, slowdown: 1, runtime: 'namespaces' }, (cluster) =>
    withFrontEnds(others, use, { ...clusters, [name]: cluster }),
  );
}

/** A closed loop with one connection for each request. CPU times are in ms a request. */
export async function loadWithWrk(cluster, size, seconds) {
  const before = await cluster.snapshot();
  const wrk = `wrk -t1 -c${CONNECTIONS} -d${seconds}s --timeout 10s -H 'Connection: close' http://cluster/${size}`;
  const printed = await runScript(cluster.sandbox, 'client1', {
    purpose: 'run wrk',
    lines: [`bash -c "time -p ${wrk}" 2>&1`],
    remedy: 'Install wrk.',
  });
  const seen = new Observation([before, await cluster.snapshot()], 1);
  if (/Socket errors|Non-2xx/.test(printed)) throw new Error(`wrk saw errors:\n${printed}`);
  const numberAt = (pattern) => Number(pattern.exec(printed)[1]);
  const requests = numberAt(/(\d+) requests in/);
  const wrkSeconds = numberAt(/^user (.*)/m) + numberAt(/^sys (.*)/m);
  const ofBackends = (counter) => sum(backendsIn(cluster.hosts).map(({ name }) => seen.of(name, counter)));
  return {
    rate: numberAt(/Requests\/sec: *(.*)/),
    frontendMs: (1000 * seen.of('frontend', 'cpuSeconds')) / requests,
    agentsMs: (1000 * ofBackends('programCpuSeconds')) / requests,
    apacheMs: (1000 * (ofBackends('cpuSeconds') - ofBackends('programCpuSeconds'))) / requests,
    clientMs: (1000 * wrkSeconds) / requests,
  };
}
