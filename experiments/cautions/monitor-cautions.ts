import { countOf } from '../../common/numbers.ts';
import { socketBuffersRemedy } from '../../emulator/machine/remedies.ts';
import type { Measurement } from '../../reports/results.ts';

/** Reasons to check a run's captures, or what its monitor says. */
export function watchingCautions({
  captures = [],
  monitor,
}: Pick<Measurement, 'captures' | 'monitor'>): string[] {
  return [
    ...captures.flatMap(({ file, dropped, isFull }) => [
      isFull && `${file} ends early, at capture.largest. Raise that, or lower capture.snaplen.`,
      dropped > 0 &&
        `${file} lacks ${countOf(dropped, 'packet')}, because this machine fell behind. Raise slowdown, or capture fewer NICs. ${socketBuffersRemedy() ?? ''}`.trim(),
    ]),
    ...(monitor?.warnings ?? []).map((text) => `Monitor: ${text}`),
  ].filter((text) => text !== false);
}
