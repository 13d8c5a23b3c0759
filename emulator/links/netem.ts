import { isImpaired } from '../../topologies/topology.ts';
import { SWITCHES } from '../runtimes/runtime.ts';
import { batch, runScript } from '../runtimes/script.ts';
import type { Shaper } from './shaper.ts';
import { tbfCommands } from './tbf.ts';

/** netem counts the packets in flight against its limit, which is 1,000 unless it is told. */
const NO_LIMIT = 10_000_000;
/** With any rate netem keeps packets in order, as a cable does. This one is too high to matter. */
const KEEP_ORDER = 'rate 1000gbit';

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
  commands(device, link, slowdown) {
    if (!isImpaired(link)) return tbfCommands(device, 'root', link, slowdown);
    const slowed = (ms: number): string => `${Math.round(ms * slowdown * 1000)}us`;
    const delay = `delay ${slowed(link.delayMs)} ${slowed(link.jitterMs)}`;
    const loss = `loss ${(link.loss * 100).toFixed(7)}%`;
    return [
      `qdisc add dev ${device} root handle 1: netem limit ${NO_LIMIT} ${delay} ${loss} ${link.jitterMs > 0 ? KEEP_ORDER : ''}`,
      ...tbfCommands(device, 'parent 1:1', link, slowdown),
    ];
  },
};
