import { HostError } from '../../common/errors.ts';
import { isImpaired, type Link } from '../../topologies/topology.ts';
import { SWITCHES } from '../runtimes/runtime.ts';
import { batch, runScript } from '../runtimes/script.ts';
import type { Shaper } from './shaper.ts';
import { tbfCommands } from './tbf.ts';

/** netem counts the packets in flight against its limit, which is 1,000 unless it is told. */
const NO_LIMIT = 10_000_000;
/** With any rate netem keeps packets in order, as a cable does. This one is too high to matter. */
const KEEP_ORDER = 'rate 1000gbit';
/** The kernel holds jitter as 31 bits of nanoseconds, and cuts a larger one to that without a word. */
const MOST_JITTER_MS = 2147;
/** tbf refuses a rate of nothing, which is what a loss of 100% would leave. */
const LEAST_SHARE = 0.01;

/** The kernel's own network emulator. */
export const netem: Shaper = {
  name: 'netem',
  needsDelayLine: false,
  isAvailable(sandbox) {
    const lines = batch('tc', ['qdisc add dev lo root netem', 'qdisc del dev lo root']);
    return runScript(sandbox, SWITCHES, { purpose: 'use netem', lines, remedy: '' }).then(
      () => true,
      () => false,
    );
  },
  commands(device, link, slowdown, shapes) {
    if (!shapes.some(isImpaired)) return tbfCommands(device, 'root', link, slowdown);
    if (link.jitterMs * slowdown > MOST_JITTER_MS) {
      throw new HostError(
        `netem gives at most ${MOST_JITTER_MS}ms of jitter, and ${link.jitterMs}ms at a slowdown of ${slowdown} is more. Lower jitter or slowdown.`,
      );
    }
    const slowed = (ms: number): string => `${Math.round(ms * slowdown * 1000)}us`;
    const delay = `delay ${slowed(link.delayMs)} ${slowed(link.jitterMs)}`;
    const loss = `loss ${(link.loss * 100).toFixed(7)}%`;
    return [
      `qdisc replace dev ${device} root handle 1: netem limit ${NO_LIMIT} ${delay} ${loss} ${link.jitterMs > 0 || shapes.length > 1 ? KEEP_ORDER : ''}`,
      ...tbfCommands(device, 'parent 1:1', leftAfterLoss(link), slowdown),
    ];
  },
};

/**
 * On a cable, a packet that is lost has still had its turn. netem drops it before tbf sees it, so the
 * packets that remain get only their share of the rate and of the queue.
 */
function leftAfterLoss(link: Link): Link {
  if (link.bitsPerSecond === undefined) return link;
  const share = Math.max(1 - link.loss, LEAST_SHARE);
  return {
    ...link,
    bitsPerSecond: link.bitsPerSecond * share,
    queuePackets: Math.ceil(link.queuePackets * share),
  };
}
