import { InputError } from '../common/errors.ts';
import { suggest } from '../common/suggest.ts';
import { DEFAULT_RUNTIME, runtimes } from '../emulator/runtimes/registry.ts';
import { type Experiment, loadExperiment } from '../topologies/load.ts';

/** The flags that every command with a topology file takes. */
export interface TopologyFlags {
  set?: string[];
  engine?: string;
  runtime?: string;
  json?: boolean;
}

export function loadWithFlags(file: string, { set = [], engine }: TopologyFlags): Experiment {
  return loadExperiment(file, engine === undefined ? set : [...set, `engine=${engine}`]);
}

export function runtimeOf({ runtime = DEFAULT_RUNTIME }: TopologyFlags): string {
  if (Object.hasOwn(runtimes, runtime)) return runtime;
  throw new InputError(`--runtime ${runtime} is not available. ${suggest(runtime, Object.keys(runtimes))}`);
}
