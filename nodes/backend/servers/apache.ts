import { chmodSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { sharesThreads, threadsFor } from '../../../cluster/job/server-threads.ts';
import { backendsOf } from '../../../topologies/topology.ts';
import { ownHost } from '../../host/program.ts';
import { DOCUMENTS_DIR, WORK_DIR } from '../../protocol/layout.ts';
import { apacheConfig } from './apache-config.ts';
import { findApache } from './apache-install.ts';
import { GATE_NAME, runGate } from './gate.ts';
import type { Server, ServerSetup } from './server.ts';
import { SharedThreads } from './shared-threads.ts';
import { accessLogOf, PRELOADING, StockServer, timeoutsFor } from './stock-server.ts';

/** An unmodified Apache. Each of its threads or processes waits in `open()` for the modelled hardware, unless they are too few for that. */
export function startApache(setup: ServerSetup): Server {
  const { context, site, machine } = setup;
  const { name, topology, asUser } = context;
  const { processes } = backendsOf(topology)[ownHost(context).index];
  const install = findApache()!;
  const folder = `${WORK_DIR}/${name}`;
  mkdirSync(folder, { recursive: true });
  rmSync(`${folder}/pid`, { force: true }); // a crash leaves it
  chmodSync(folder, 0o777); // Apache is another user, and writes its log here
  writeFileSync(
    `${folder}/apache.conf`,
    apacheConfig({
      install,
      name,
      folder,
      site,
      workers: processes ?? threadsFor(topology),
      accessLog: accessLogOf(context),
      ...timeoutsFor(context),
    }),
  );
  const isShared = sharesThreads(topology);
  const isGated = machine !== undefined && !isShared;
  if (isGated) runGate(setup);

  const variables = {
    ...PRELOADING,
    ...(isGated && { BATONNET_GATE: GATE_NAME, BATONNET_DOCUMENTS: DOCUMENTS_DIR }),
    ...(isGated && topology.workload?.service && { BATONNET_NUMBERED: 1 }),
  };
  const withVariables = ['env', ...Object.entries(variables).map((pair) => pair.join('='))];
  // -X keeps Apache in one process, so that its death is seen and not hidden by a restart.
  const mode = processes ? '-DFOREGROUND' : '-X';
  const command = [...asUser, ...withVariables, install.program, mode, '-f', `${folder}/apache.conf`];
  const server = new StockServer(
    setup,
    { label: 'Apache', command, logFile: `${folder}/error.log`, mayFork: processes !== undefined },
    { ports: 1, borrowsSockets: isShared || topology.persistent !== undefined },
  );
  return isShared ? new SharedThreads(setup, server, threadsFor(topology)) : server;
}
