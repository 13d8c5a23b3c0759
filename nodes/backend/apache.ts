import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { Queue } from '../../common/queue.ts';
import { keptConnections, serverConnections } from '../../engine/dispatch.ts';
import { Way } from '../../hardware/charges.ts';
import { backendsOf, isTraditional } from '../../topologies/topology.ts';
import type { Request } from '../accept/acceptor.ts';
import { cpuSecondsOf } from '../host/counters.ts';
import { type Loop, type Watch, WRITABLE } from '../io/loop.ts';
import { type Pipe, splice } from '../io/pipe.ts';
import { Stream } from '../io/stream.ts';
import { duplicate, sendDescriptor, SOCK_SEQPACKET, SOCK_STREAM, socketPair } from '../native/sockets.ts';
import { close } from '../native/sys.ts';
import { DOCUMENTS_DIR, PRELOAD_FILE, WORK_DIR } from '../protocol/layout.ts';
import { Exchange } from '../relay/exchange.ts';
import { Pool } from '../relay/pool.ts';
import { apacheConfig, type ApacheSettings } from './apache-config.ts';
import { apacheInstall } from './apache-install.ts';
import { GATE_NAME, runGate } from './gate.ts';
import { POOLED_IDLE_SECONDS, type Server, type ServerSetup, STALL_SECONDS } from './server.ts';

/** For connections that Apache is still closing, and for those that come straight to it. */
const SPARE_THREADS = 16;
/** Apache's own default. */
const KEEP_ALIVE_SECONDS = 5;
const ACCEPT_FD = 3;
/** Apache will not run as root. In a user namespace of its own, our user has this number instead. */
const APACHE_USER_ID = 1000;

/** An unmodified Apache, which gets its connections from this process through the preload library. */
export class Apache implements Server {
  private readonly loop: Loop;
  /** For requests that this process has already read, and so must pass on. */
  private readonly pool: Pool;
  private readonly pid: number;
  private readonly toApache: number;
  /** Connections for which the socket to Apache has no room yet. */
  private readonly waiting = new Queue<{ fd: number; way: Way }>();
  private readonly room: Watch;

  constructor(setup: ServerSetup) {
    const { loop, topology } = setup.context;
    const settings = settingsOf(setup);
    const { folder } = settings;
    this.loop = loop;
    this.pool = new Pool(() => this.connect(Way.accepted), keptConnections(topology));
    if (setup.machine) runGate(setup);
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${folder}/apache.conf`, apacheConfig(settings));
    const [ours, theirs] = socketPair(SOCK_SEQPACKET);
    this.toApache = ours;
    this.room = loop.watch(ours, 0, () => this.passWaiting());

    const environment = [`LD_PRELOAD=${PRELOAD_FILE}`, `BATONNET_ACCEPT_FD=${ACCEPT_FD}`];
    if (setup.machine) environment.push(`BATONNET_GATE=${GATE_NAME}`, `BATONNET_DOCUMENTS=${DOCUMENTS_DIR}`);
    const asUser = ['--user', `--map-user=${APACHE_USER_ID}`, `--map-group=${APACHE_USER_ID}`];
    // -X keeps Apache in one process, so that its death is seen and not hidden by a restart.
    const command = ['env', ...environment, apacheInstall.program, '-X', '-f', `${folder}/apache.conf`];
    const child = spawn('unshare', [...asUser, ...command], {
      stdio: ['ignore', 'inherit', 'inherit', theirs],
    });
    close(theirs);
    this.pid = child.pid!;
    child.on('exit', (status, signal) => {
      if (existsSync(`${folder}/error.log`))
        console.error(readFileSync(`${folder}/error.log`, 'utf8').trim());
      console.error(`Apache ${signal ? `was killed by ${signal}` : `exited with status ${status}`}.`);
      process.exit(1);
    });
  }

  cpuSeconds(): number {
    return cpuSecondsOf(this.pid);
  }

  serve(fd: number, way: Way): void {
    if (this.waiting.length === 0 && sendDescriptor(this.toApache, fd, way) >= 0) return;
    this.waiting.push({ fd: duplicate(fd), way });
    this.room.set(WRITABLE);
  }

  /** Apache can take a kernel socket as it is. It knows nothing of the SAN, so this process stands between. */
  servePipe(pipe: Pipe): void {
    if (!(pipe instanceof Stream)) return splice(pipe, this.connect(Way.carried));
    this.serve(pipe.fd, Way.carried);
    pipe.close();
  }

  answer(request: Request, done: () => void): void {
    new Exchange(request, this.pool, undefined, done).start();
  }

  private connect(way: Way): Stream {
    const [ours, theirs] = socketPair(SOCK_STREAM);
    this.serve(theirs, way);
    close(theirs);
    return new Stream(this.loop, ours);
  }

  private passWaiting(): void {
    for (let next = this.waiting.peek(); next; next = this.waiting.peek()) {
      if (sendDescriptor(this.toApache, next.fd, next.way) < 0) return;
      close(this.waiting.shift()!.fd);
    }
    this.room.set(0);
  }
}

function settingsOf({ context: { topology, loop, name }, site }: ServerSetup): ApacheSettings {
  const slowed = (seconds: number): number => Math.ceil(seconds * loop.slowdown);
  // Each node that relays keeps connections of its own open. A front-end's are the busy ones.
  const hasManyPools = topology.mechanism === 'relay' && topology.architecture !== 'frontend';
  const idleThreads = hasManyPools ? backendsOf(topology).length * keptConnections(topology) : 0;
  return {
    name,
    folder: `${WORK_DIR}/${name}`,
    docroot: site.docroot,
    threads: serverConnections(topology) + idleThreads + SPARE_THREADS,
    timeoutSeconds: slowed(STALL_SECONDS),
    keepAliveSeconds:
      topology.mechanism === 'relay' && !isTraditional(topology)
        ? POOLED_IDLE_SECONDS
        : slowed(KEEP_ALIVE_SECONDS),
  };
}
