import { InputError } from '../../common/errors.ts';
import { countOf, formatBytes, formatNumber } from '../../common/numbers.ts';
import { FEW_SITES } from '../formats/columns/choose-site.ts';
import { spanMsOf, type Times, type TimesProblem } from '../time/times.ts';
import type { Log } from '../parsed-log.ts';
import type { Recording } from './recording.ts';

// Signs that a log was read without fault, and yet is not the workload that the user has in mind.

/** Some files are really empty, and some replies are cut off before their first byte. */
const MOST_UNSIZED = 0.1;
/** Scanners ask any server for a few whole URLs of other sites. */
const FEW_REQUESTS = 0.01;
const GIVE_SIZE = 'with --default-size 8KB or workload.defaultSize';

/** Gives the default to the targets that have no size, in place. Throws if there is none, and they all need it. */
export function settleSizes(sizes: Float64Array, defaultBytes: number | undefined, name: string): string[] {
  const unsized = sizes.reduce((count, size) => count + Number(size === 0), 0);
  const share = `${formatNumber(unsized)} of its ${countOf(sizes.length, 'target')}`;
  if (defaultBytes !== undefined) {
    sizes.forEach((size, target) => (sizes[target] = size || defaultBytes));
    return unsized === 0
      ? [`The default size has no effect, because ${name} gives every target one.`]
      : [`${name} gives no size for ${share}, so those are taken to be ${formatBytes(defaultBytes)}.`];
  }
  if (unsized === sizes.length) {
    throw new InputError(
      `${name} gives no reply sizes. Give every file one default size ${GIVE_SIZE}. ` +
        'If a column has the sizes, name it with --columns size=NAME or workload.columns.',
    );
  }
  return unsized > MOST_UNSIZED * sizes.length
    ? [`${name} gives no size for ${share}, so those are empty files. Give them one ${GIVE_SIZE}.`]
    : [];
}

/** Signs that one target stands for several files, or one file is several targets. */
export function warningsAboutTargets(
  recording: Recording,
  { format, workload, name }: Pick<Log, 'format' | 'workload' | 'name'>,
): string[] {
  const { sites, clients, siteless, absolute, queries } = recording;
  const requests = workload.requests.length;
  const warnings: string[] = [];
  if (
    sites.count > FEW_SITES &&
    sites.count > 0.9 * clients.count &&
    absolute < requests / 2 &&
    siteless < requests / 2
  ) {
    warnings.push(
      `${name} has ${countOf(sites.count, 'site')} and ${countOf(clients.count, 'client')}. If the "site" is really ` +
        "the client's name, each client has targets of its own: give the format string, or the columns.",
    );
  }
  if (sites.count > 1 && Math.min(siteless, requests - siteless) > FEW_REQUESTS * requests) {
    const remedy = format.includes('haproxy')
      ? 'Have HAProxy log it, with "capture request header Host len 64".'
      : 'Log the site for every request.';
    warnings.push(
      `${name} has ${countOf(sites.count, 'site')}, but names none for ${formatNumber(siteless)} of its ${countOf(requests, 'request')}, which are counted for the first. ${remedy}`,
    );
  }
  if (queries.stripped > 0 && (queries.whole === 0 || format.includes('squid'))) {
    warnings.push(
      `${name} has ${countOf(queries.stripped, 'target')} whose URL ends in "?". If the query was stripped, different files count as one, with the size of the largest. ` +
        'Squid strips it unless it has "strip_query_terms off".',
    );
  }
  return warnings;
}

export function warningsAboutTimes(times: Times | TimesProblem, name: string): string[] {
  const warnings: string[] = [];
  if (typeof times === 'string') return warnings;
  const { us } = times;
  let forwards = 0;
  let backwards = 0;
  let backwardsUs = 0;
  for (let at = 1; at < us.length; at++) {
    if (us[at] > us[at - 1]) forwards++;
    if (us[at] < us[at - 1]) {
      backwards++;
      backwardsUs += us[at - 1] - us[at];
    }
  }
  if (backwards > 2 + 2 * forwards)
    warnings.push(
      `${name} has its newest request first. Unless timing is recorded, it is replayed backwards. Reverse it.`,
    );
  else if (backwards > us.length / 10 && backwardsUs > 2000 * spanMsOf(times))
    warnings.push(
      `The times of ${name} often jump far back. If they are really durations, name the right column with --columns time=NAME or workload.columns.`,
    );
  return warnings;
}
