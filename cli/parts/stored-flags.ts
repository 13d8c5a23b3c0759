import { DEFAULT_RUNTIME } from '../../emulator/runtimes/registry.ts';
import { hasResults } from '../../reports/folder/out-folder.ts';
import { readResults } from '../../reports/read.ts';
import type { Shard } from '../../reports/results.ts';
import { originOf } from '../../topologies/loader/load.ts';
import { isFolder } from '../../topologies/loader/manifest.ts';
import type { Experiment } from '../../topologies/topology.ts';
import { tell, warn } from './output.ts';

// The flags that a results folder stands for, beyond those that its topology has taken in.

/** A stored run is repeated in the runtime that it had, and a folder is resumed where it is. */
export function withStoredFlags<Flags extends { runtime?: string; out?: string; resume?: boolean }>(
  file: string,
  experiment: Experiment,
  flags: Flags,
): Flags {
  const isEmulated = experiment.points.some(({ topology }) => topology.engine === 'emulate');
  const was = isEmulated ? originOf(experiment)?.stored?.runtime : undefined;
  const { runtime = was, out = flags.resume && isFolder(file) ? file : undefined } = flags;
  if (was !== undefined && runtime !== was)
    warn(`The stored run had --runtime ${was}, and this has ${runtime}.`);
  else if (flags.runtime === undefined && (was ?? DEFAULT_RUNTIME) !== DEFAULT_RUNTIME)
    tell(`Using --runtime ${was}, as the stored run did.`);
  return { ...flags, runtime, out };
}

/** The shard that a results folder holds. */
export function storedShardOf(file: string): Shard | undefined {
  const shard = hasResults(file) ? readResults(file).shard : undefined;
  if (shard && shard.count > 1)
    tell(`${file} holds shard ${shard.index}/${shard.count}. For every point, add --shard 1/1.`);
  return shard;
}
