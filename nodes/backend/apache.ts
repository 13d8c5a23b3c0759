import { chmodSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { keptConnections, serverConnections } from '../../engine/dispatch.ts';
import { backendsOf, backendsTalk, relays, type Topology } from '../../topologies/topology.ts';
import { ownHost } from '../host/program.ts';
import { DOCUMENTS_DIR, WORK_DIR } from '../protocol/layout.ts';
import { apacheConfig } from './apache-config.ts';
import { apacheInstall } from './apache-install.ts';
import { GATE_NAME, runGate } from './gate.ts';
import type { Server, ServerSetup } from './server.ts';
import { accessLogOf, PRELOADING, StockServer, timeoutsFor } from './stock-server.ts';

/** For connections that Apache is still closing, and for those that come straight to it. */
const SPARE_THREADS = 16;

/** An unmodified Apache. Each of its threads or processes waits in `open()` for the modelled hardware. */
export function startApache(setup: ServerSetup): Server {
  const { context, site, machine } = setup;
  const { name, topology, asUser } = context;
  const { processes } = backendsOf(topology)[ownHost(context).index];
  const folder = `${WORK_DIR}/${name}`;
  mkdirSync(folder, { recursive: true });
  rmSync(`${folder}/pid`, { force: true }); // a crash leaves it
  chmodSync(folder, 0o777); // Apache is another user, and writes its log here
  writeFileSync(
    `${folder}/apache.conf`,
    apacheConfig({
      name,
      folder,
      docroot: site.docroot,
      workers: processes ?? threadsFor(topology),
      accessLog: accessLogOf(context),
      ...timeoutsFor(context),
    }),
  );
  if (machine) runGate(setup);

  const variables = {
    ...PRELOADING,
    ...(machine && { BATONNET_GATE: GATE_NAME, BATONNET_DOCUMENTS: DOCUMENTS_DIR }),
  };
  const withVariables = ['env', ...Object.entries(variables).map((pair) => pair.join('='))];
  // -X keeps Apache in one process, so that its death is seen and not hidden by a restart.
  const mode = processes ? '-DFOREGROUND' : '-X';
  const command = [...asUser, ...withVariables, apacheInstall.program, mode, '-f', `${folder}/apache.conf`];
  return new StockServer(
    setup,
    { label: 'Apache', command, logFile: `${folder}/error.log`, mayFork: processes !== undefined },
    { ports: 1, borrows: topology.persistent !== undefined },
  );
}

function threadsFor(topology: Topology): number {
  // Each node that relays keeps connections of its own open, and this one has two kinds. A front-end's are the busy ones.
  const hasManyPools = relays(topology) && backendsTalk(topology);
  const idleThreads = hasManyPools ? (backendsOf(topology).length + 1) * keptConnections(topology) : 0;
  // A cache that crashes leaves its own open.
  const crashes = topology.origin ? (topology.faults ?? []).filter(({ kind }) => kind === 'crash').length : 0;
  return serverConnections(topology) + idleThreads + 2 * crashes * keptConnections(topology) + SPARE_THREADS;
}
