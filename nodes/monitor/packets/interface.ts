import { setTimeout as sleep } from 'node:timers/promises';
import { HostError, InputError, messageOf } from '../../../common/errors.ts';
import { countOf } from '../../../common/numbers.ts';
import { suggest } from '../../../common/suggest.ts';
import { BUFFERED_MS, type Libpcap, listenTo, type PcapSession } from './libpcap.ts';
import type { Monitor } from '../monitor.ts';

const TICK_MS = 200;

export function openInterface(name: string, libpcap: Libpcap): PcapSession {
  try {
    return libpcap.openInterface(name);
  } catch (error) {
    const why = messageOf(error);
    const names = libpcap.interfaces();
    if (!names.includes(name))
      throw new InputError(`There is no interface "${name}". ${suggest(name, names)}`);
    const remedy = /permi/i.test(why)
      ? 'Run this as root, or save a capture with tcpdump -w and give that.'
      : `Bring it up with: ip link set ${name} up`;
    throw new HostError(`Cannot listen on ${name}: ${why}. ${remedy}`);
  }
}

/** Feeds a monitor until the returned function is called, which gives warnings. */
export function watchInterface(
  session: PcapSession,
  name: string,
  monitor: Monitor,
): () => Promise<string[]> {
  listenTo(session, name, (frame) => monitor.add(frame));
  let hasFailed = false;
  const read = (): void => {
    hasFailed ||= session.session.dispatch(session.buf, session.header) === -1;
    monitor.advanceTo(Date.now() - 2 * BUFFERED_MS);
  };
  const timer = setInterval(read, TICK_MS);
  return async () => {
    clearInterval(timer);
    // The kernel still holds the last frames.
    await sleep(2 * BUFFERED_MS);
    read();
    const dropped = session.stats().ps_drop;
    session.close();
    return [
      ...(dropped > 0
        ? [
            `The monitor fell behind, and the kernel dropped ${countOf(dropped, 'packet')}, so counts are too low.`,
          ]
        : []),
      ...(hasFailed ? [`${name} went down or away for some of the time.`] : []),
    ];
  };
}
