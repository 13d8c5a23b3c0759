import { countOf } from '../common/numbers.ts';
import type { Measurement } from '../reports/results.ts';
import { followsRealClock, hasServerLimits, type Topology } from '../topologies/topology.ts';

/** Reasons to check a run's captures, or what its monitor says. */
export function watchingCautions({
  captures = [],
  monitor,
}: Pick<Measurement, 'captures' | 'monitor'>): string[] {
  return [
    ...captures.flatMap(({ file, dropped, isFull }) => [
      isFull && `${file} ends early, at capture.largest. Raise that, or lower capture.snaplen.`,
      dropped > 0 &&
        `${file} lacks ${countOf(dropped, 'packet')}, because this machine fell behind. Raise slowdown, or capture fewer NICs.`,
    ]),
    ...(monitor?.warnings ?? []).map((text) => `Monitor: ${text}`),
  ].filter((text) => text !== false);
}

export function limitsUnderSlowdown({ slowdown }: Measurement, topology: Topology): string[] {
  if (slowdown === 1 || !followsRealClock(topology)) return [];
  if (!hasServerLimits(topology))
    return [
      "Slowdown does not stretch your hosts' commands, so any rate or time that they set is off by as much.",
    ];
  return [
    "Slowdown does not stretch TIME_WAIT, the wait before a SYN is sent again, or the pace at which Apache starts processes, so the server's limits cost too little.",
  ];
}
