import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { KB, MB, sum } from '../../../common/numbers.ts';
import { withCluster } from '../../../emulator/cluster.ts';
import { TOOLS_DIR } from '../../../emulator/machine/project.ts';
import { findExtra } from '../../../nodes/host/extras.ts';
import { runScript } from '../../../emulator/runtimes/script.ts';
import { Observation } from '../../../cluster/counters/observation.ts';
import { backendsIn } from '../../../topologies/hosts.ts';
import { loadExperiment } from '../../../topologies/loader/load.ts';
import { folderWith } from '../../support/cli.ts';

// The clusters that are set beside HAProxy. They differ only in their front-end.

export const SIZES = { '8KB': 8 * KB, '64KB': 64 * KB, '1MB': MB };
const FILES = { ...SIZES, '1B': 1 };
export const CONNECTIONS = 32;
export const FRONT_ENDS = {
  HAProxy: { mechanism: 'relay', frontend: { proxy: 'haproxy' } },
  'handoff, userspace': { policy: 'rr' },
  'handoff, kernel': { policy: 'rr', frontend: { forwarder: 'kernel' } },
  relay: { policy: 'rr', mechanism: 'relay' },
};
/** HAProxy that keeps its connections to the back-ends open, as relay does. */
export function poolingHaproxy() {
  const { path, env } = findExtra('haproxy', TOOLS_DIR);
  const script = `{
      printf 'defaults\\n mode http\\n http-reuse always\\n timeout connect 1h\\n timeout client 1h\\n timeout server 1h\\n'
      printf 'listen service\\n bind %s\\n balance roundrobin\\n' $SERVICE
      for backend in $BACKENDS; do echo " server $backend $backend"; done
    } > /run/batonnet/pooling.cfg
    LD_LIBRARY_PATH=${env.LD_LIBRARY_PATH ?? ''} exec ${path} -db -f /run/batonnet/pooling.cfg`;
  const command = `exec sh ${join(folderWith({ 'haproxy.sh': script }), 'haproxy.sh')}`;
  return { mechanism: 'relay', frontend: { command } };
}

export const NATIVE = { hardware: 'native', clients: { count: 1 }, backends: { count: 4 } };

/** Builds the named clusters and gives them to `use`. They stand side by side, so that they can be loaded in short turns. */
export function withFrontEnds(names, use) {
  return withClusters(
    names.map((name) => [name, FRONT_ENDS[name]]),
    use,
  );
}

/** The same, for pairs of a name and what its topology changes in `NATIVE`. */
export function withClusters([first, ...others], use, clusters = {}) {
  if (first === undefined) return use(clusters);
  const [name, changes] = first;
  const site = Object.entries(FILES).map(([file, bytes]) => [`site/${file}`, randomBytes(bytes)]);
  const file = {
    ...NATIVE,
    ...changes,
    backends: { ...NATIVE.backends, ...changes.backends, docroot: 'site' },
  };
  const folder = folderWith({ ...Object.fromEntries(site), 'a.yaml': file });
  const [{ topology }] = loadExperiment(join(folder, 'a.yaml'), []).points;
  return withCluster({ topology, slowdown: 1, runtime: 'namespaces' }, (cluster) =>
    withClusters(others, use, { ...clusters, [name]: cluster }),
  );
}

/** A closed loop, by default with one connection for each request. CPU times are in ms a request. */
export async function loadWithWrk(cluster, size, seconds, { keepsAlive = false, host = 'cluster' } = {}) {
  const before = await cluster.snapshot();
  const wrk = `wrk -t1 -c${CONNECTIONS} -d${seconds}s --timeout 10s ${keepsAlive ? '' : "-H 'Connection: close'"} http://${host}/${size}`;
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
    serverMs: (1000 * (ofBackends('cpuSeconds') - ofBackends('programCpuSeconds'))) / requests,
    clientMs: (1000 * wrkSeconds) / requests,
  };
}
