import 'commander';
import { fileURLToPath } from 'node:url';
import { JobLoader } from '../../experiments/jobs/job-loader.ts';
import { describeTopology } from '../../reports/pages/describe.ts';
import '../check.ts';
import { loadWithFlags } from '../parts/options.ts';

const EXAMPLE = fileURLToPath(new URL('../../topologies/examples/starter.yaml', import.meta.url));

/** Does in silence what most commands begin with. The launcher keeps what V8 has compiled by then. */
export async function rehearse(): Promise<void> {
  const [{ topology }] = loadWithFlags(EXAMPLE, {}).points;
  await new JobLoader().load(topology);
  describeTopology(topology);
}
