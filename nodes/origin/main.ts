import { startApache } from '../backend/servers/apache.ts';
import { firstAnswer, serveDirectly } from '../backend/direct.ts';
import { Site } from '../backend/servers/site.ts';
import { CloseWatcher } from '../handoff/close-watcher.ts';
import { Lateness } from '../host/lateness.ts';
import { ownHost, runProgram } from '../host/program.ts';
import { siteDirsOf } from '../protocol/site-dirs.ts';

// The Apache behind the caches. Only its link is slow: it has no modelled hardware.
runProgram((context) => {
  const { topology, loop } = context;
  const site = new Site(siteDirsOf(context.name, topology.backends[0], topology));
  const server = startApache({
    context,
    site,
    machine: undefined,
    closeWatcher: new CloseWatcher(loop, false),
    lateness: new Lateness(loop),
  });
  serveDirectly(context, server, [ownHost(context).external.address]);
  return { ready: firstAnswer(loop), sample: () => ({ counters: { cpuSeconds: server.cpuSeconds() } }) };
});
