import { InputError } from '../../common/errors.ts';
import { suggest } from '../../common/suggest.ts';
import type { Runtime } from './runtime.ts';

/** The ways to isolate hosts, by their name in `--runtime`. Each is loaded only when it is used. */
export const runtimes: Record<string, () => Promise<Runtime>> = {
  namespaces: async () => (await import('./namespaces/runtime.ts')).namespaces,
  docker: async () => (await import('./docker/runtime.ts')).docker,
};
export const DEFAULT_RUNTIME = 'namespaces';

/** The name that was asked for, or the default. Throws if there is no such runtime. */
export function runtimeOf({ runtime = DEFAULT_RUNTIME }: { runtime?: string }): string {
  if (Object.hasOwn(runtimes, runtime)) return runtime;
  throw new InputError(
    `The runtime "${runtime}" is not available. ${suggest(runtime, Object.keys(runtimes))}`,
  );
}
