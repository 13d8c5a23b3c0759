import { InputError } from '../../common/errors.ts';
import { countNumbered } from '../../common/typed-arrays.ts';
import { sortByTime } from '../time/order.ts';
import { NO_TIMES, type Times, type TimesProblem } from '../time/times.ts';
import type { RecordedWorkload } from '../workload.ts';

/** One of a log's files, and where its requests are among those of all. */
export interface Part {
  name: string;
  sha256: string;
  start: number;
  end: number;
}

/**
 * Merges the requests of several files by their times, in place, so that the order in which the files were
 * given does not matter. Returns a warning if they have no times.
 */
export function mergeParts(
  parts: Part[],
  { requests, sizes, durationsMs, prefixStarts, urlStarts }: RecordedWorkload,
  clients: Uint32Array,
  times: Times | TimesProblem,
): string[] {
  const filled = parts.filter(({ start, end }) => end > start);
  for (const part of filled) {
    const twin = filled.find(({ sha256 }) => sha256 === part.sha256)!;
    if (twin !== part)
      throw new InputError(
        `${twin.name} and ${part.name} are the same log, which would count twice. Leave one out.`,
      );
  }
  if (filled.length < 2) return [];
  if (times === NO_TIMES) return ['The files have no times, so they are replayed in the order given.'];
  if (typeof times === 'string') throw new InputError(`The files cannot be merged by their times: ${times}.`);

  const { us } = times;
  // One second is often split between two files, and then the older file's part of it comes first.
  filled.sort(
    (a, b) => us[a.start] - us[b.start] || us[a.end - 1] - us[b.end - 1] || (a.sha256 < b.sha256 ? -1 : 1),
  );
  const order = new Uint32Array(us.length);
  let listed = 0;
  for (const { start, end } of filled) for (let at = start; at < end; at++) order[listed++] = at;
  sortByTime(us, [requests, clients, ...(durationsMs ? [durationsMs] : [])], order);

  const numbers = renumber(requests);
  for (const byTarget of [sizes, prefixStarts, urlStarts].filter((array) => array !== undefined)) {
    const before = byTarget.slice();
    numbers.forEach((now, target) => (byTarget[now] = before[target]));
  }
  renumber(clients);
  return [];
}

/** Numbers the values again in the order in which they first come. Returns the new number for each old one. */
function renumber(values: Uint32Array): Int32Array {
  const numbers = new Int32Array(countNumbered(values)).fill(-1);
  let count = 0;
  values.forEach((value, at) => {
    if (numbers[value] < 0) numbers[value] = count++;
    values[at] = numbers[value];
  });
  return numbers;
}
