import type { Shaper } from './shaper.ts';
import { tbfCommands } from './tbf.ts';

/** Our own process in the middle of each impaired link. It needs nothing of the kernel but packet sockets. */
export const delayLine: Shaper = {
  name: 'tbf+delay-line',
  needsDelayLine: true,
  isAvailable: async () => true,
  commands: (device, link, slowdown) => tbfCommands(device, 'root', link, slowdown),
};
