import { formatDuration, sum } from '../../common/numbers.ts';
import { listOf } from '../../common/text.ts';
import { choice, depending, type Field, list, quantity, refuserIn, section, text } from './fields.ts';
import { backendName } from '../hosts.ts';
import { link } from './link-schema.ts';
import type { Fault, Heartbeat } from '../topology.ts';
import { MILLISECONDS } from './units.ts';

const FAULT_KINDS = ['crash', 'stop', 'restart', 'add', 'drain', 'cut', 'restore', 'reshape'] as const;
const AUTO_TIMELINE_STEP_MS = 100;

const host = text().optional();

const fault: Field<Fault> = section({
  at: quantity(MILLISECONDS, '0ms', '1000h'),
  ...{
    crash: host,
    stop: host,
    restart: host,
    add: host,
    drain: host,
    cut: host,
    restore: host,
    reshape: host,
  },
  network: choice(['external', 'internal']).optional(),
  link: link.optional(),
  internalLink: link.optional(),
}).transform((written, context) => {
  const refuse = refuserIn(context);
  const kinds = FAULT_KINDS.filter((key) => written[key] !== undefined);
  if (kinds.length === 0)
    return refuse(undefined, `it does not say what happens. Add ${listOf(FAULT_KINDS, 'or')}.`);
  if (kinds.length > 1)
    return refuse(undefined, `it has ${listOf(kinds, 'and')}. Give each a line of its own.`);

  const [kind] = kinds;
  const { at, network } = written;
  const links = (['link', 'internalLink'] as const).filter((key) => written[key] !== undefined);
  if (network && kind !== 'cut' && kind !== 'restore')
    return refuse('network', 'it goes only with cut and restore. Remove it.');
  if (kind !== 'reshape') {
    if (links.length > 0) return refuse(links[0], 'it goes only with reshape. Remove it.');
    return { atMs: at, kind, host: written[kind]!, ...(network && { network }) };
  }
  if (links.length !== 1)
    return refuse(undefined, 'reshape needs either link or internalLink: what that becomes.');
  return {
    ...{ atMs: at, kind, host: written.reshape!, link: written[links[0]] },
    network: links[0] === 'link' ? 'external' : 'internal',
  };
});

/** The `faults` key. */
export const faults = list(fault, '[{ at: 3s, crash: backend2 }]');

const period = quantity(MILLISECONDS, '1ms', '1h');

/** The `heartbeat` key. */
export const heartbeat: Field<Heartbeat> = section({
  interval: period.prefault('100ms'),
  timeout: period.optional(),
  patience: period.optional(),
  mapInterval: period.prefault('1s'),
}).transform(
  ({ interval, timeout = 4.5 * interval, patience = timeout + 3.5 * interval, mapInterval }, context) => {
    if (timeout < 2 * interval) {
      const message = `one late heartbeat would make a node seem dead. Write at least ${formatDuration(2 * interval)}, or lower interval.`;
      context.addIssue({ code: 'custom', path: ['timeout'], message });
    }
    return { intervalMs: interval, timeoutMs: timeout, patienceMs: patience, mapIntervalMs: mapInterval };
  },
);

/** The `timeline` key. It gives the step, if there is to be a timeline. */
export const timeline = depending<(faults: Fault[]) => number | undefined>(['auto', '1s'], (value) =>
  /^[a-z]/i.test(String(value))
    ? choice(['auto', 'none']).transform(
        (word) => (faults) => (word === 'auto' && faults.length > 0 ? AUTO_TIMELINE_STEP_MS : undefined),
      )
    : quantity(MILLISECONDS, '10ms', '1000h').transform((stepMs) => () => stepMs),
);

/** `add` may name the back-ends that follow the last, which are then like it. */
export function withAdded<Group extends { count: number }>(groups: Group[], faults: Fault[]): Group[] {
  const added = new Set(faults.filter(({ kind }) => kind === 'add').map(({ host }) => host));
  const listed = sum(groups.map(({ count }) => count));
  let more = 0;
  while (added.has(backendName(listed + more))) more++;
  return groups.with(-1, { ...groups.at(-1)!, count: groups.at(-1)!.count + more });
}
