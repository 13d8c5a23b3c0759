import type { StdioOptions } from 'node:child_process';
import { once } from 'node:events';
import { constants } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import { onInterrupt } from '../common/cleanup.ts';
import { TOOL_PATH } from './host/tools.ts';
import type { Cluster } from './cluster.ts';

/** Ctrl-C reaches the command too. This lets one such as ping print its summary. */
const LAST_WORDS_MS = 300;
const SIGNAL_STATUS_BASE = 128;

/** Gives the command the host's own name and its own NICs under /sys, and then our working folder. */
const ENTER_HOST = `
hostname "$1" 2>/dev/null || echo "batonnet: cannot set the host name" >&2
mount -t sysfs sysfs /sys 2>/dev/null || echo "batonnet: /sys shows this machine's NICs, not the host's" >&2
cd "$2" || exit 126
shift 2
exec "$@"`;

/** Runs a command on a host, and returns its exit status as a shell would give it. */
export async function execOnHost(
  cluster: Cluster,
  host: string,
  command: string[],
  stdio: StdioOptions,
): Promise<number> {
  // No proxy can be reached from inside, and curl would try one rather than the cluster.
  const inherited = Object.entries(process.env).filter(([name]) => !/^(https?|all|ftp)_proxy$/i.test(name));
  const shell = ['sh', '-c', ENTER_HOST, 'batonnet', host, process.cwd(), ...command];
  const child = cluster.sandbox.spawn(host, ['unshare', '--uts', '--mount', ...shell], {
    stdio,
    env: { ...Object.fromEntries(inherited), PATH: TOOL_PATH },
  });
  const exit = once(child, 'exit') as Promise<[number | null, NodeJS.Signals]>;
  const withdraw = onInterrupt(async () => void (await Promise.race([exit, sleep(LAST_WORDS_MS)])));
  const [status, signal] = await exit.finally(withdraw);
  return status ?? SIGNAL_STATUS_BASE + constants.signals[signal];
}
