import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { onInterrupt } from '../common/cleanup.ts';
import { ExitStatus, InputError } from '../common/errors.ts';
import { countOf } from '../common/numbers.ts';
import type { MonitorReport, StateChange } from '../cluster/counters/monitoring.ts';
import type { LiveServer } from '../reports/live/server.ts';
import { monitorView } from '../reports/live/views.ts';
import { parseServer, type ServerPattern } from '../nodes/monitor/addresses.ts';
import { Alerts } from '../nodes/monitor/diagnosis/alerts.ts';
import { readCapture } from '../nodes/monitor/packets/capture-file.ts';
import { openInterface, watchInterface } from '../nodes/monitor/packets/interface.ts';
import { type Libpcap, loadLibpcap } from '../nodes/monitor/packets/libpcap.ts';
import { Monitor, type MonitorSettings } from '../nodes/monitor/monitor.ts';
import { MONITOR_PAGE, prepareMonitorFolder, writeMonitorReport } from '../reports/folder/monitor-folder.ts';
import { describeChange, monitorFacts, seriesTable } from '../reports/pages/monitoring.ts';
import { setupCommand } from '../reports/setup-command.ts';
import { terminalTable } from '../reports/tables/terminal.ts';
import { type Field, quantity } from '../topologies/keys/fields.ts';
import { monitorInterval, monitorTimeout } from '../topologies/keys/monitor-schema.ts';
import { MILLISECONDS } from '../topologies/keys/units.ts';
import { nameOf } from '../traces/input/bytes.ts';
import { type LiveFlags, startLive } from './parts/live.ts';
import type { OutputFlags } from './parts/options.ts';
import { print, printFacts, printJson, tell, warn } from './parts/output.ts';

/** More would scroll the rest away. */
const MOST_STEPS_PRINTED = 60;
const MOST_CHANGES_PRINTED = 30;
const LIVE_PERIOD_MS = 1000;
const LIVE_STEPS = 300;
const DURATION = quantity(MILLISECONDS, '100ms', '500h');

export interface MonitorFlags extends LiveFlags, OutputFlags {
  interface?: string;
  duration?: string;
  interval?: string;
  timeout?: string;
  server?: string[];
  alert?: string;
}

/** `batonnet monitor`: judges web servers from a capture, or from an interface as its packets pass. */
export async function monitor(file: string | undefined, flags: MonitorFlags): Promise<number> {
  if ((file === undefined) === (flags.interface === undefined))
    throw new InputError('Give either a capture, or an interface with --interface.');
  if (file !== undefined && flags.duration !== undefined)
    throw new InputError('--duration is for --interface. A capture is read to its end.');
  const alerts = new Alerts(flags.alert);
  const settings: MonitorSettings = {
    intervalMs: valueOf('interval', flags, monitorInterval),
    timeoutMs: valueOf('timeout', flags, monitorTimeout),
    servers: flags.server?.map(serverOf),
    onChange(change) {
      alerts.raise(change);
      if (file === undefined) tell(linesOf(change));
    },
  };
  const durationMs = valueOf('duration', flags, DURATION);
  const title = flags.interface ?? nameOf(file!);
  if (flags.out !== undefined) prepareMonitorFolder(flags.out, flags.force);
  const live = await startLive(title, flags);

  const conclude: Conclusion = async (watcher, warnings) => {
    watcher.finish();
    const report = watcher.report();
    report.warnings = [...warnings, ...report.warnings, ...(await alerts.done())];
    live?.show({ ...monitorView(report), status: 'This is the whole capture.' });
    await show(report, title, flags);
  };
  try {
    if (file === undefined) await watch(flags.interface!, settings, durationMs, live, conclude);
    else {
      const watcher = new Monitor(settings);
      await conclude(watcher, await readCapture(file, libpcap, (frame) => watcher.add(frame)));
      if (live) await new Promise(() => tell(`The page stays at ${live.url} until you press Ctrl-C.`));
    }
  } finally {
    await live?.close('The monitor has ended.');
    // The package lets go of an interface only at its next packet, and until then would keep us alive.
    if (file === undefined) setTimeout(() => process.exit()).unref();
  }
  return ExitStatus.done;
}

type Conclusion = (watcher: Monitor, warnings: string[]) => Promise<void>;

/** Until the duration is over, or else until Ctrl-C, which gives the report too. */
async function watch(
  name: string,
  settings: MonitorSettings,
  durationMs: number | undefined,
  live: LiveServer | undefined,
  conclude: Conclusion,
): Promise<void> {
  const startMs = Date.now();
  const session = openInterface(name, libpcap());
  const watcher = new Monitor({ ...settings, startMs });
  const stop = watchInterface(session, name, watcher);
  tell(`Listening on ${name}.${durationMs ? '' : ' Ctrl-C ends it, with a report.'}`);
  const timer = setInterval(
    () => live?.show({ ...monitorView(watcher.report(LIVE_STEPS)), status: `Listening on ${name}.` }),
    LIVE_PERIOD_MS,
  );
  let ending: Promise<void> | undefined;
  const end = (): Promise<void> => {
    clearInterval(timer);
    return (ending ??= stop().then((warnings) => conclude(watcher, warnings)));
  };
  onInterrupt(end);
  await (durationMs ? sleep(durationMs) : new Promise(() => {}));
  await end();
}

async function show(report: MonitorReport, title: string, { json, out }: MonitorFlags): Promise<void> {
  const { series, states } = report;
  if (json) printJson(report);
  else {
    printFacts(monitorFacts(report));
    if (series.length > MOST_STEPS_PRINTED)
      print(
        `\nThe series has ${countOf(series.length, 'step')}. To see it, use --out, --json or a longer --interval.`,
      );
    else if (series.length > 0) print(terminalTable(seriesTable(report)));
    if (states.length > MOST_CHANGES_PRINTED)
      print(
        `These are the last ${MOST_CHANGES_PRINTED} of ${countOf(states.length, 'state')}. --json has all.`,
      );
    for (const change of states.slice(-MOST_CHANGES_PRINTED)) print(linesOf(change));
  }
  report.warnings.forEach(warn);
  // Last, so that a full disk does not take the summary of a live capture with it.
  if (out !== undefined) {
    (await writeMonitorReport(report, title, out)).forEach(warn);
    (json ? tell : print)(`Report: ${join(out, MONITOR_PAGE)}`);
  }
  // Ctrl-C ends the process as soon as this returns, and a pipe may not have taken it all.
  await new Promise((resolve) => process.stdout.write('', resolve));
}

function linesOf(change: StateChange): string {
  return describeChange(change).join('\n  ');
}

function libpcap(): Libpcap {
  return loadLibpcap(setupCommand('--monitor'));
}

function valueOf(
  flag: 'interval' | 'timeout' | 'duration',
  flags: MonitorFlags,
  field: Field<number>,
): number | undefined {
  if (flags[flag] === undefined) return undefined;
  const { data, error } = field.safeParse(flags[flag]);
  if (error) throw new InputError(`--${flag}: ${error.issues[0].message}`);
  return data;
}

function serverOf(text: string): ServerPattern {
  const server = parseServer(text);
  if (server) return server;
  throw new InputError(
    `--server ${text} is not a server. Write an IP address, a port or both, such as 192.0.2.1:8443 or [2001:db8::1]:80.`,
  );
}
