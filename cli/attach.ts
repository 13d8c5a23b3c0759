import { InputError } from '../common/errors.ts';
import { listOf } from '../common/text.ts';
import { runtimes } from '../emulator/runtimes/registry.ts';
import { tell } from './parts/output.ts';
import { runningShells } from './shell/directory.ts';
import { hostNamed } from './shell/host-named.ts';

/** `batonnet attach`: a terminal, or one command, on a host of a cluster that `shell` holds. */
export async function attach(host: string, command: string[], flags: { to?: string }): Promise<number> {
  const all = runningShells();
  if (all.length === 0)
    throw new InputError('No shell of yours is running. Start one in another terminal: batonnet shell FILE');
  const chosen = all.filter(
    ({ name, pid }) => flags.to === undefined || [name, String(pid)].includes(flags.to),
  );
  if (chosen.length !== 1) {
    const choices = all.map(({ name, pid }) => `--to ${pid} (${name})`);
    throw new InputError(
      `${chosen.length === 0 ? `No shell is ${flags.to}` : 'Several shells are running'}. Add ${listOf(choices, 'or')}.`,
    );
  }
  const [{ pid, runtime, attachPoints }] = chosen;
  const attachPoint = hostNamed(host, attachPoints);
  const terminal = ['env', `PS1=${host}# `, 'bash', '--norc'];
  const status = await (
    await runtimes[runtime]()
  ).attach(attachPoint, command.length > 0 ? command : terminal);
  if (status !== 0 && !runningShells().some((shell) => shell.pid === pid))
    tell(`Shell ${pid} has ended, and its hosts with it. Start another: batonnet shell FILE`);
  return status;
}
