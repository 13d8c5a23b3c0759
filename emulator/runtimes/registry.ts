import { namespaces } from './namespaces.ts';
import type { Runtime } from './runtime.ts';

/** The ways to isolate hosts, by their name in `--runtime`. */
export const runtimes: Record<string, Runtime> = { namespaces };
export const DEFAULT_RUNTIME = 'namespaces';
