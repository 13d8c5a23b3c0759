import { join, resolve } from 'node:path';
import { TEST_DATA } from '../support/cli.ts';

// The reference values are for a front-end that costs nothing, as in the LARD paper's simulations.
export const FREE_FRONTEND = { cpuSpeed: 'unlimited' };

export const DEMO_WORKLOAD = {
  frontend: FREE_FRONTEND,
  backends: { count: 4, cache: '4MB' },
  workload: { zipf: { files: 400, alpha: 0.8, size: '32KB' }, duration: '10s' },
};

export const NASA = TEST_DATA && {
  frontend: FREE_FRONTEND,
  backends: { count: 4, cache: '2MB' },
  workload: { trace: join(resolve(TEST_DATA), 'nasa-1995-08-01.log.gz') },
};
