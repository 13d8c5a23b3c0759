import { JobLoader } from '../../experiments/jobs/job-loader.ts';
import { simulate } from '../../simulator/simulation.ts';
import { buildExperiment } from '../../topologies/loader/load.ts';

const loader = new JobLoader();

export const topologyOf = (written) => buildExperiment({ engine: 'simulate', ...written }).points[0].topology;
export const jobOf = (written) => loader.load(topologyOf(written));

/** Simulates one point in this thread. */
export const simulated = async (written) => simulate(await jobOf(written));
