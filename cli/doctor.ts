import { ExitStatus } from '../common/errors.ts';
import { probeHost } from '../emulator/host/probes.ts';
import { printFacts, printJson } from './output.ts';

/** `batonnet doctor`: says what this machine can do, and how to mend what it cannot. */
export async function doctor({ json }: { json?: boolean }): Promise<number> {
  const checks = await probeHost();
  const ok = checks.every((check) => check.ok);
  if (json) printJson({ ok, checks });
  else
    printFacts(
      checks.map(({ name, ok, detail }) => [
        `${ok ? 'ok  ' : ok === null ? '-   ' : 'FAIL'} ${name}`,
        detail,
      ]),
    );
  return ok ? ExitStatus.done : ExitStatus.hostLacks;
}
