import { existsSync } from 'node:fs';
import type { Workload } from '../../traces/workload.ts';
import { mapFile } from '../native/shared-memory.ts';
import { workloadFile } from '../protocol/layout.ts';

/** The workload, as the control plane has shared it. */
export function mapWorkload(): Workload {
  const numbers = (field: string): Float64Array => new Float64Array(mapFile(workloadFile(field)));
  const sizes = numbers('sizes');
  if (existsSync(workloadFile('requests')))
    return { sizes, requests: new Uint32Array(mapFile(workloadFile('requests'))) };
  return { sizes, cumulativeShares: numbers('cumulativeShares'), randomStream: numbers('randomStream')[0] };
}
