import { HostError, InputError } from '../../common/errors.ts';
import { listOf } from '../../common/text.ts';
import { modulesRemedy } from '../machine/remedies.ts';
import type { Sandbox } from '../runtimes/runtime.ts';
import { delayLine } from './delay-line.ts';
import { netem, NETEM_MODULES } from './netem.ts';
import type { Shaper } from './shaper.ts';

/** By the name that BATONNET_SHAPER takes. The best is first, and the last works everywhere. */
const shapers = new Map<string, Shaper>([
  ['netem', netem],
  ['delay-line', delayLine],
]);

/** The one that the user has asked for, or else the best that this kernel allows. */
export async function chooseShaper(sandbox: Sandbox): Promise<Shaper> {
  const asked = process.env.BATONNET_SHAPER;
  // The name that results give will do too.
  const allowed = [...shapers].filter(([key, { name }]) => !asked || [key, name].includes(asked));
  if (allowed.length === 0)
    throw new InputError(
      `BATONNET_SHAPER is "${asked}". Write ${listOf([...shapers.keys()], 'or')}, or unset it.`,
    );
  for (const [, shaper] of allowed) if (await shaper.isAvailable(sandbox)) return shaper;
  throw new HostError(
    `BATONNET_SHAPER asks for ${asked}, which does not work here. ${modulesRemedy(NETEM_MODULES)}\nOr unset it, to use the delay line.`,
  );
}
