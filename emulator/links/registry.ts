import type { Sandbox } from '../runtimes/runtime.ts';
import { delayLine } from './delay-line.ts';
import { netem } from './netem.ts';
import type { Shaper } from './shaper.ts';

/** The best first. */
const shapers: Shaper[] = [netem, delayLine];

export async function bestShaper(sandbox: Sandbox): Promise<Shaper> {
  for (const shaper of shapers) if (await shaper.isAvailable(sandbox)) return shaper;
  throw new Error('The last shaper must work everywhere.');
}
