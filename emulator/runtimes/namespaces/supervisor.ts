import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { realpathSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { promisify } from 'node:util';
import { HostError } from '../../../common/errors.ts';
import { WORK_DIR } from '../../../nodes/protocol/layout.ts';
import { namespacesRemedy } from '../../machine/remedies.ts';
import { PLAIN_ENVIRONMENT } from '../../machine/tools.ts';
import { SOMAXCONN, sysctlFile } from '../../network/sysctls.ts';
import { failureOf, processOf } from '../process.ts';
import { HOLD_AND_REAP, quoted } from '../script.ts';

const CLOSE_LIMIT_MS = 5000;
const AS_MAPPED_ROOT = ['--user', '--map-root-user'];
/** Users keep files in these, which the sandbox's own /run would hide. */
const KEPT_FROM_RUN = ['user', 'media'];
export const HOSTS_FILE = `${WORK_DIR}/hosts`;

/**
 * The process whose PID, network and mount namespaces hold a cluster. It only reads a pipe from us: when we end,
 * it ends, and the kernel removes the rest.
 */
export interface Supervisor {
  /** Its folder under /proc. */
  proc: string;
  mapsUser: boolean;
  /** Settles with its error output. */
  ended: Promise<string>;
  end(): Promise<void>;
}

/** `mounts` has folders of this machine, each by the path that it has inside. */
export async function startSupervisor(mounts: Record<string, string>): Promise<Supervisor> {
  // Root needs no user namespace, unless it is root in a container that has taken its powers.
  let supervisor = process.getuid!() === 0 ? await trySupervisor(mounts, false) : 'not root';
  if (typeof supervisor === 'string') supervisor = await trySupervisor(mounts, true);
  if (typeof supervisor === 'string')
    throw new HostError(`Cannot make private namespaces: ${supervisor}\n${namespacesRemedy(supervisor)}`);
  return supervisor;
}

let hidden: Promise<string[]> | undefined;

/** Looks into a network namespace that is made as `startSupervisor` would make it. */
export function hiddenSysctls(): Promise<string[]> {
  const look = (asWho: string[]): Promise<unknown> =>
    promisify(execFile)('unshare', [...asWho, '--net', 'test', '-e', sysctlFile(SOMAXCONN)], {
      env: PLAIN_ENVIRONMENT,
    });
  return (hidden ??= look([])
    .catch(() => look(AS_MAPPED_ROOT))
    .then(
      () => [],
      () => [SOMAXCONN],
    ));
}

/** Gives the supervisor's error output if it could not start. */
function trySupervisor(mounts: Record<string, string>, mapsUser: boolean): Promise<Supervisor | string> {
  // The shell stays in the real /run, so a relative path still reaches what the new one covers.
  const bind = (from: string, to: string): string =>
    `mkdir -p ${to}; mount --no-canonicalize --rbind ${quoted(from.replace(/^\/run\//, './'))} ${to}`;
  const script = [
    'cd /run',
    'mount -t tmpfs -o mode=755,nr_inodes=0 batonnet /run',
    ...KEPT_FROM_RUN.map((name) => `if [ -d ${name} ]; then ${bind(`/run/${name}`, `/run/${name}`)}; fi`),
    ...Object.entries(mounts).map(([inside, outside]) => bind(realpathSync(outside), inside)),
    `mkdir -p ${WORK_DIR}; : > ${HOSTS_FILE}; mount --bind ${HOSTS_FILE} /etc/hosts`,
    'echo ready',
    HOLD_AND_REAP,
  ];
  const isolation = ['--pid', '--fork', '--kill-child', '--net', '--mount', '--mount-proc'];
  const child = spawn(
    'unshare',
    [...(mapsUser ? AS_MAPPED_ROOT : []), ...isolation, 'sh', '-ec', script.join('\n')],
    { env: PLAIN_ENVIRONMENT, detached: true },
  );
  const ended = failureOf(processOf(child)).then((complaint) => complaint ?? 'it ended');
  async function end(): Promise<void> {
    child.stdin.end();
    await Promise.race([ended, sleep(CLOSE_LIMIT_MS, undefined, { ref: false })]);
    child.kill('SIGKILL');
  }
  const ready = once(child.stdout, 'data').then(() => ({ proc: `/proc/${child.pid}`, mapsUser, ended, end }));
  return Promise.race([ready, ended]);
}
