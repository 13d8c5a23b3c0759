import { spawn } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { Queue } from '../../common/queue.ts';
import { cpuSecondsOf } from '../host/counters.ts';
import { type Loop, type Watch, WRITABLE } from '../io/loop.ts';
import { duplicate, sendDescriptor, socketPair } from '../native/sockets.ts';
import { close } from '../native/sys.ts';
import { DOCUMENTS_DIR, PRELOAD_FILE } from '../protocol/layout.ts';
import { apacheConfig, type ApacheSettings } from './apache-config.ts';
import { apacheInstall } from './apache-install.ts';

const ACCEPT_FD = 3;
/** Apache will not run as root. In a user namespace of its own, our user has this number instead. */
const APACHE_USER_ID = 1000;

/** An unmodified Apache, which gets its connections from this process through the preload library. */
export class Apache {
  private readonly pid: number;
  private readonly toApache: number;
  /** Connections for which the socket to Apache has no room yet. */
  private readonly waiting = new Queue<number>();
  private readonly room: Watch;

  /** `gate` is the address at which each document waits, if the hardware is modelled. */
  constructor(loop: Loop, settings: ApacheSettings, gate: string | undefined) {
    const { folder } = settings;
    mkdirSync(folder, { recursive: true });
    writeFileSync(`${folder}/apache.conf`, apacheConfig(settings));
    const [ours, theirs] = socketPair();
    this.toApache = ours;
    this.room = loop.watch(ours, 0, () => this.passWaiting());

    const environment = [`LD_PRELOAD=${PRELOAD_FILE}`, `BATONNET_ACCEPT_FD=${ACCEPT_FD}`];
    if (gate) environment.push(`BATONNET_GATE=${gate}`, `BATONNET_DOCUMENTS=${DOCUMENTS_DIR}`);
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

  /** Gives Apache its own descriptor of a connection. The caller still has to close `fd`. */
  serve(fd: number): void {
    if (this.waiting.length === 0 && sendDescriptor(this.toApache, fd) >= 0) return;
    this.waiting.push(duplicate(fd));
    this.room.set(WRITABLE);
  }

  private passWaiting(): void {
    while (this.waiting.length > 0 && sendDescriptor(this.toApache, this.waiting.peek()!) >= 0) {
      close(this.waiting.shift()!);
    }
    if (this.waiting.length === 0) this.room.set(0);
  }
}
