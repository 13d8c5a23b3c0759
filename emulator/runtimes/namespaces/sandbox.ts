import { type ChildProcess, spawn, type StdioOptions } from 'node:child_process';
import { closeSync, openSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { isatty } from 'node:tty';
import { onInterrupt } from '../../../common/cleanup.ts';
import { SERVER_USER_ID } from '../../../nodes/protocol/layout.ts';
import type { StorageCgroups } from '../../../nodes/protocol/storage-plan.ts';
import { makeFolder } from '../../../reports/folder/make-folder.ts';
import { type Host, hostsOf, namesOf } from '../../../topologies/hosts.ts';
import type { Topology } from '../../../topologies/topology.ts';
import { namespacesRemedy, REAL_KERNEL_REMEDY } from '../../machine/remedies.ts';
import { PLAIN_ENVIRONMENT, TOOL_PATH } from '../../machine/tools.ts';
import { docrootsOf } from '../../staging.ts';
import { sysctlFile, sysctlsOf } from '../../network/sysctls.ts';
import { processOf, statusOf } from '../process.ts';
import {
  type AttachPoint,
  fileOf,
  type Output,
  type Process,
  type Sandbox,
  type StagedFile,
  SWITCHES,
} from '../runtime.ts';
import { batch, quoted, runOnEach, runScript } from '../script.ts';
import type { Variables } from '../tether.ts';
import { Cgroups } from './cgroups.ts';
import { hiddenSysctls, type Supervisor, HOSTS_FILE, startSupervisor } from './supervisor.ts';

/** Ctrl-C reaches a user's command too. This lets one such as ping print its summary. */
const FINAL_OUTPUT_MS = 300;
const STDERR = 2;
/** Where `ip netns` keeps them. */
const NETWORKS_DIR = '/run/netns';

/** Gives a user's command the host's own name and its own NICs under /sys, and then our working folder. */
const ENTER_HOST = `
hostname "$1" 2>/dev/null || echo "batonnet: cannot set the host name" >&2
mount -t sysfs sysfs /sys 2>/dev/null || echo "batonnet: /sys shows this machine's NICs, not the host's" >&2
cd "$2" || exit 126
shift 2
exec "$@"`;

/** Each host is a network namespace, and all of them sit inside one supervisor's namespaces. */
export async function openNamespaces(topology: Topology): Promise<Sandbox> {
  const hosts = hostsOf(topology);
  const cgroups = new Cgroups();
  const [supervisor, hidden] = await Promise.all([startSupervisor(docrootsOf(topology)), hiddenSysctls()]);
  const sandbox = new NamespaceSandbox(supervisor, cgroups);
  const settingsOf = (host?: Host): string[] =>
    Object.entries(sysctlsOf(topology, hidden, host)).map(
      ([name, value]) => `echo ${value} > ${sysctlFile(name)}`,
    );
  try {
    cgroups.create(topology);
    const names = namesOf(hosts).map(([name, address]) => `${address} ${name}\n`);
    await sandbox.put([fileOf(HOSTS_FILE, ['127.0.0.1 localhost\n', ...names].join(''))]);
    await runScript(sandbox, SWITCHES, {
      purpose: "make the hosts' namespaces",
      lines: batch(
        'ip',
        hosts.map(({ name }) => `netns add ${name}`),
      ),
      remedy: namespacesRemedy,
    });
    await runOnEach(
      sandbox,
      [[SWITCHES, settingsOf()], ...hosts.map((host): [string, string[]] => [host.name, settingsOf(host)])],
      { purpose: 'set up TCP', remedy: REAL_KERNEL_REMEDY },
    );
  } catch (error) {
    await sandbox.close();
    throw error;
  }
  return sandbox;
}

/** Runs a user's command on a host. */
export function enterHost(
  { name, runtimeArgs }: AttachPoint,
  command: string[],
  output: Output = 'stdout',
  hasInput = true,
  variables: Variables = {},
): Promise<number> {
  // No proxy can be reached from inside, and curl would try one rather than the cluster.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(https?|all|ftp)_proxy$/i.test(name));
  // A program with job control, such as bash, could not give our terminal back from inside the PID namespace.
  const onTerminal = hasInput && output === 'stdout' && [0, 1, STDERR].every(isatty);
  if (onTerminal)
    command = [
      'env',
      'SHELL=/bin/sh',
      'script',
      '-qec',
      `exec ${command.map(quoted).join(' ')}`,
      '/dev/null',
    ];
  const [program, ...args] = [
    ...runtimeArgs,
    'sh',
    '-c',
    ENTER_HOST,
    'batonnet',
    name,
    process.cwd(),
    ...command,
  ];
  const env = { ...Object.fromEntries(inherited), ...variables, PATH: TOOL_PATH };
  const stdio: StdioOptions = [
    hasInput ? 'inherit' : 'ignore',
    output === 'stderr' ? STDERR : 'inherit',
    'inherit',
  ];
  const ended = statusOf(spawn(program, args, { stdio, env }));
  return ended.finally(onInterrupt(async () => void (await Promise.race([ended, sleep(FINAL_OUTPUT_MS)]))));
}

class NamespaceSandbox implements Sandbox {
  private closing = false;
  private readonly children = new Set<ChildProcess>();

  constructor(
    private readonly supervisor: Supervisor,
    private readonly cgroups: Cgroups,
  ) {}

  async put(files: Iterable<StagedFile>): Promise<void> {
    let folder = '';
    for (const { path, content } of files) {
      if (dirname(path) !== folder) makeFolder(this.pathOf((folder = dirname(path))));
      const fd = openSync(this.pathOf(path), 'w');
      try {
        for (const bytes of content) writeFileSync(fd, bytes);
      } finally {
        closeSync(fd);
      }
    }
  }

  networkOf(host: string): string {
    return host;
  }

  intoNetworkOf(host: string): string[] {
    return ['nsenter', `--net=${NETWORKS_DIR}/${host}`];
  }

  spawn(host: string, command: string[]): Process {
    const [program, ...args] = this.on(host, command);
    // Detached, so that Ctrl-C reaches only us and we close things in order.
    const child = spawn(program, args, { env: PLAIN_ENVIRONMENT, detached: true });
    this.children.add(child.on('exit', () => this.children.delete(child)));
    return processOf(child);
  }

  enter(host: string, command: string[], output: Output, hasInput = true): Promise<number> {
    return enterHost(this.attachPointOf(host), command, output, hasInput);
  }

  attachPointOf(host: string): AttachPoint {
    return { name: host, runtimeArgs: this.on(host, ['unshare', '--uts', '--mount']) };
  }

  /** In a user namespace of its own, our user has another number. */
  asUserOn(): string[] {
    return ['unshare', '--user', `--map-user=${SERVER_USER_ID}`, `--map-group=${SERVER_USER_ID}`];
  }

  storageCgroupsOf(host: string): StorageCgroups {
    return this.cgroups.ofServerOn(host);
  }

  onLost(listener: (why: string) => void): void {
    void this.supervisor.ended.then((why) => this.closing || listener(why));
  }

  async close(): Promise<void> {
    this.closing = true;
    // nsenter stops when its program is stopped, and stays so. The namespace could not end before it had gone on.
    for (const child of this.children) child.kill('SIGCONT');
    await this.supervisor.end();
    await this.cgroups.remove();
  }

  /** How this process reaches a path inside. */
  private pathOf(inside: string): string {
    return `${this.supervisor.proc}/root${inside}`;
  }

  /** The command that runs another on a host. */
  private on(host: string, command: string[]): string[] {
    const { proc, mapsUser } = this.supervisor;
    const user = mapsUser ? [`--user=${proc}/ns/user`, '--preserve-credentials'] : [];
    const network = host === SWITCHES ? `${proc}/ns/net` : this.pathOf(`${NETWORKS_DIR}/${host}`);
    const places = [`--mount=${proc}/ns/mnt`, `--pid=${proc}/ns/pid_for_children`, `--net=${network}`];
    return this.cgroups.within(host, ['nsenter', ...user, ...places, '--', ...command]);
  }
}
