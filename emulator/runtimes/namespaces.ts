import { type ChildProcess, spawn, type SpawnOptions } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, realpathSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { HostError } from '../../common/errors.ts';
import { WORK_DIR } from '../../nodes/protocol/layout.ts';
import { requireTools } from '../host/tools.ts';
import { type Runtime, type Sandbox, type SandboxSpec, SWITCHES } from './runtime.ts';
import { batch, failureOf, PLAIN_ENVIRONMENT, quoted, runScript } from './script.ts';

const CLOSE_LIMIT_MS = 5000;
const AS_MAPPED_ROOT = ['--user', '--map-root-user'];
/** Users keep files in these, which the sandbox's own /run would hide. */
const KEPT_FROM_RUN = ['user', 'media'];

/**
 * Each host is a network namespace. All sit inside one holder process with its own PID, network and mount
 * namespaces. The holder only reads a pipe from us: when we end, it ends, and the kernel removes the rest.
 */
export const namespaces: Runtime = {
  async open(spec) {
    requireTools(['sh', 'unshare', 'nsenter', 'mount', 'ip']);
    // Root needs no user namespace, unless it is root in a container that has taken its powers.
    let sandbox = process.getuid!() === 0 ? await startHolder(spec, false) : undefined;
    if (!(sandbox instanceof NamespaceSandbox)) sandbox = await startHolder(spec, true);
    if (typeof sandbox === 'string')
      throw new HostError(`Cannot make private namespaces: ${sandbox}\n${remedy()}`);
    try {
      writeFileSync(sandbox.pathOf(`${WORK_DIR}/hosts`), spec.hostsFile);
      await runScript(sandbox, SWITCHES, {
        purpose: "make the hosts' namespaces",
        lines: batch(
          'ip',
          spec.hosts.map((host) => `netns add ${host}`),
        ),
        remedy: remedy(),
      });
    } catch (error) {
      await sandbox.close();
      throw error;
    }
    return sandbox;
  },
};

/** Gives the holder's complaint if it could not start. */
async function startHolder({ mounts }: SandboxSpec, mapsUser: boolean): Promise<NamespaceSandbox | string> {
  // The shell stays in the real /run, so a relative path still reaches what the new one covers.
  const bind = (from: string, to: string): string =>
    `mkdir -p ${to}; mount --no-canonicalize --rbind ${quoted(from.replace(/^\/run\//, './'))} ${to}`;
  const script = [
    'cd /run',
    'mount -t tmpfs -o mode=755,nr_inodes=0 batonnet /run',
    ...KEPT_FROM_RUN.map((name) => `if [ -d ${name} ]; then ${bind(`/run/${name}`, `/run/${name}`)}; fi`),
    ...Object.entries(mounts).map(([inside, outside]) => bind(realpathSync(outside), inside)),
    `mkdir -p ${WORK_DIR}; : > ${WORK_DIR}/hosts; mount --bind ${WORK_DIR}/hosts /etc/hosts`,
    'echo ready',
    'read -r nothing || exit 0',
  ];
  const isolation = ['--pid', '--fork', '--kill-child', '--net', '--mount', '--mount-proc'];
  const holder = spawn(
    'unshare',
    [...(mapsUser ? AS_MAPPED_ROOT : []), ...isolation, 'sh', '-ec', script.join('\n')],
    {
      env: PLAIN_ENVIRONMENT,
      detached: true,
    },
  );
  holder.stdin.on('error', () => {});
  const ended = failureOf(holder).then((complaint) => complaint ?? 'it ended');
  const ready = once(holder.stdout, 'data').then(() => new NamespaceSandbox(holder, ended, mapsUser));
  return Promise.race([ready, ended]);
}

class NamespaceSandbox implements Sandbox {
  private readonly proc: string;
  private closing = false;

  constructor(
    private readonly holder: ChildProcess,
    private readonly ended: Promise<string>,
    private readonly mapsUser: boolean,
  ) {
    this.proc = `/proc/${holder.pid}`;
  }

  pathOf(inside: string): string {
    return `${this.proc}/root${inside}`;
  }

  spawn(host: string, command: string[], options: SpawnOptions): ChildProcess {
    const { proc } = this;
    const user = this.mapsUser ? [`--user=${proc}/ns/user`, '--preserve-credentials'] : [];
    const network = host === SWITCHES ? `${proc}/ns/net` : this.pathOf(`/run/netns/${host}`);
    const places = [`--mount=${proc}/ns/mnt`, `--pid=${proc}/ns/pid_for_children`, `--net=${network}`];
    return spawn('nsenter', [...user, ...places, '--', ...command], options);
  }

  onLost(listener: (why: string) => void): void {
    void this.ended.then((why) => this.closing || listener(why));
  }

  async close(): Promise<void> {
    this.closing = true;
    this.holder.stdin!.end();
    await Promise.race([this.ended, sleep(CLOSE_LIMIT_MS, undefined, { ref: false })]);
    this.holder.kill('SIGKILL');
  }
}

/** Names the setting that forbids namespaces, if one does. */
function remedy(): string {
  const locks = [
    ['kernel.apparmor_restrict_unprivileged_userns', '1', '0'],
    ['kernel.unprivileged_userns_clone', '0', '1'],
    ['user.max_user_namespaces', '0', '10000'],
  ];
  for (const [name, locked, open] of locks) {
    if (readSysctl(name) === locked)
      return `Run Batonnet as root, or allow them: sudo sysctl ${name}=${open}`;
  }
  return 'Run Batonnet as root, or as a user who may make user namespaces. A container needs --privileged.';
}

function readSysctl(name: string): string | undefined {
  try {
    return readFileSync(`/proc/sys/${name.replaceAll('.', '/')}`, 'utf8').trim();
  } catch {
    return undefined; // this kernel has no such setting
  }
}
