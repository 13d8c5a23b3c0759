import { join } from 'node:path';
import { loadExperiment, runExperiment } from 'batonnet';
import { folderWith } from './cli.ts';

/** Runs a topology in this process, which saves the command's start and its figures. Gives what results.json would hold. */
export async function resultsOf(topology, files = {}) {
  const file = join(folderWith({ ...files, 'topology.yaml': topology }), 'topology.yaml');
  return JSON.parse(JSON.stringify(await runExperiment(loadExperiment(file))));
}
