import { countOf, formatNumber } from '../../common/numbers.ts';
import type { Measurement, TimelineEvent } from '../../reports/results.ts';
import { hasOwnServer, type Topology } from '../../topologies/topology.ts';

/** A restart takes about half of this, in real time. */
const MOST_LATE_SECONDS = 0.75;

/** Reasons to check a run that has faults or a timeline. */
export function faultCautions(result: Measurement, topology: Topology): string[] {
  return [unreachedFaults, lateFaults, falseAlarms, forgetfulStandby, coarseTimeline].flatMap((check) =>
    check(result, topology),
  );
}

function unreachedFaults(
  { events = [], measuredSeconds }: Measurement,
  { faults = [], repeat }: Topology,
): string[] {
  const unreached = faults.length - events.filter(({ by }) => by === undefined).length;
  if (unreached <= 0) return [];
  return [
    `The run ended after ${formatNumber(measuredSeconds / repeat, 2)} s, before ${unreached} of its ${countOf(faults.length, 'fault')}. Measure for longer.`,
  ];
}

function falseAlarms({ events = [] }: Measurement): string[] {
  const isExplained = ({ host, by, seconds }: TimelineEvent): boolean =>
    events.some(
      (fault) =>
        ['crash', 'stop', 'cut'].includes(fault.kind) &&
        [host, by].includes(fault.host) &&
        fault.seconds <= seconds,
    );
  const alarm = events.find((event) => event.kind === 'missed' && !isExplained(event));
  if (alarm === undefined) return [];
  return [
    `${alarm.by} missed ${alarm.host}, which had not failed: its heartbeats were lost or late. Raise heartbeat.timeout.`,
  ];
}

function forgetfulStandby({ events = [] }: Measurement, { policy }: Topology): string[] {
  if (policy.module === undefined || !events.some(({ kind }) => kind === 'took over')) return [];
  return ['The standby is sent no state of your own policy, so that started afresh when it took over.'];
}

function lateFaults({ events = [] }: Measurement, topology: Topology): string[] {
  const { faults = [], hardware } = topology;
  const done = events.filter(({ by }) => by === undefined);
  for (const { atMs, kind, host } of faults) {
    // Each host's faults keep their order.
    const at = done.findIndex((event) => event.host === host);
    const lateSeconds = at < 0 ? 0 : done.splice(at, 1)[0].seconds - atMs / 1000;
    const advice =
      kind === 'restart' && hasOwnServer(topology)
        ? 'That includes the time that your server takes to start.'
        : `Stop other programs${hardware.costs ? ', or raise slowdown' : ''}.`;
    if (lateSeconds > MOST_LATE_SECONDS)
      return [`"${kind} ${host}" took effect ${formatNumber(lateSeconds, 1)} s late. ${advice}`];
  }
  return [];
}

function coarseTimeline({ timeline }: Measurement): string[] {
  return timeline && timeline.length < 2
    ? ['The timeline has one step, so it is not drawn. Make timeline shorter.']
    : [];
}
