import { ExitStatus } from '../common/errors.ts';
import { probeHost } from '../emulator/machine/probes.ts';
import { runtimeOf } from '../emulator/runtimes/registry.ts';
import { printFacts, printJson, tell } from './parts/output.ts';

/** `batonnet doctor`: says what this machine can do, and how to mend what it cannot. */
export async function doctor(flags: { json?: boolean; runtime?: string }): Promise<number> {
  const checks = await probeHost({ runtime: runtimeOf(flags), onNote: tell });
  const ok = checks.every((check) => check.ok || check.optional);
  if (flags.json) printJson({ ok, checks });
  else
    printFacts(
      checks.map(({ name, ok, detail, optional }) => [
        `${ok ? 'ok  ' : ok === null ? '-   ' : optional ? 'no  ' : 'FAIL'} ${name}`,
        detail,
      ]),
    );
  if (ok && !flags.json)
    tell(
      `This machine is ready.${checks.every((check) => check.ok) ? '' : ' A line with "no" matters only to topologies that use what it names.'}`,
    );
  return ok ? ExitStatus.done : ExitStatus.hostLacks;
}
