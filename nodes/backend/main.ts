import { serverConnections } from '../../engine/dispatch.ts';
import { restoreCache } from '../../engine/journal.ts';
import { BackendMachine } from '../../hardware/backend-machine.ts';
import { HTTP_PORT, nicsOf, SERVICE_ADDRESS } from '../../topologies/hosts.ts';
import { type BackendGroup, backendsOf } from '../../topologies/topology.ts';
import { receiveHandoffs } from '../handoff/receiver.ts';
import { Lateness } from '../host/counters.ts';
import { type Context, ownHost, type Program, runProgram } from '../host/program.ts';
import { mapWorkload } from '../host/workload.ts';
import { acceptAll } from '../io/listener.ts';
import type { Loop } from '../io/loop.ts';
import { Stream } from '../io/stream.ts';
import { endpoint, listenTcp } from '../native/sockets.ts';
import { close } from '../native/sys.ts';
import { DEFAULT_SITE_DIR, docrootDir, HANDOFF_PORT, WORK_DIR } from '../protocol/layout.ts';
import type { ApacheSettings } from './apache-config.ts';
import { Apache } from './apache.ts';
import { GATE_NAME, runGate } from './gate.ts';

const LOOPBACK = '127.0.0.1';
/** For connections that Apache is still closing, and for those that do not come through the front-end. */
const SPARE_THREADS = 16;
/** Apache's own defaults. */
const TIMEOUT_SECONDS = 300;
const KEEP_ALIVE_SECONDS = 5;
/** Relay's internal connections are persistent: Apache must not close one just as a request goes out on it. */
const RELAY_KEEP_ALIVE_SECONDS = 1_000_000;

/** The node agent: it brings connections to Apache, and runs the node's modelled hardware. */
function backend(context: Context): Program {
  const { topology, loop } = context;
  const host = ownHost(context);
  const group = backendsOf(topology)[host.index];
  const { costs } = topology.hardware;
  const machine = costs && new BackendMachine(loop, costs, group);
  const lateness = new Lateness(loop);
  if (machine) runGate(loop, machine, lateness);

  const apache = new Apache(loop, apacheSettings(context, group), machine && GATE_NAME);
  for (const address of [LOOPBACK, ...nicsOf(host).map((nic) => nic.address)]) {
    acceptAll(loop, listenTcp(endpoint(address, HTTP_PORT)), (fd) => {
      apache.serve(fd);
      close(fd);
    });
  }
  if (topology.mechanism === 'handoff') {
    const service = endpoint(SERVICE_ADDRESS, HTTP_PORT);
    receiveHandoffs(loop, endpoint(host.internal!.address, HANDOFF_PORT), service, (fd) => apache.serve(fd));
  }

  return {
    ready: firstAnswer(loop),
    warmUp: (journal) => restoreCache(machine!.memory, new Int32Array(journal), mapWorkload().sizes),
    sample: () => ({
      counters: { ...lateness.counters, ...machine?.counters(), cpuSeconds: apache.cpuSeconds() },
    }),
  };
}

function apacheSettings({ topology, loop, name }: Context, group: BackendGroup): ApacheSettings {
  const slowed = (seconds: number): number => Math.ceil(seconds * loop.slowdown);
  return {
    name,
    folder: `${WORK_DIR}/${name}`,
    docroot: group.docroot === undefined ? DEFAULT_SITE_DIR : docrootDir(topology.backends.indexOf(group)),
    threads: serverConnections(topology) + SPARE_THREADS,
    timeoutSeconds: slowed(TIMEOUT_SECONDS),
    keepAliveSeconds: topology.mechanism === 'relay' ? RELAY_KEEP_ALIVE_SECONDS : slowed(KEEP_ALIVE_SECONDS),
  };
}

/** Settles when the server has answered a request that touches no document. */
function firstAnswer(loop: Loop): Promise<void> {
  return new Promise((resolve) => {
    const stream: Stream = Stream.connect(loop, endpoint(LOOPBACK, HTTP_PORT), {
      onData: () => resolve(),
      onEnd: () => stream.close(),
      onError: () => {}, // the server has died, and that is reported with its log
    });
    stream.write(Buffer.from('OPTIONS * HTTP/1.0\r\n\r\n'));
  });
}

runProgram(backend);
