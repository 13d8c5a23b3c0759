import { existsSync } from 'node:fs';
import type { Workload } from '../../traces/workload.ts';
import { mapFile } from '../native/shared-memory.ts';
import { journalFile, workloadFile } from '../protocol/layout.ts';

/** The workload, as the control plane has shared it. */
export function mapWorkload(): Workload {
  const numbers = (field: string): Float64Array => new Float64Array(mapFile(workloadFile(field)));
  const sizes = numbers('sizes');
  const has = (field: string): boolean => existsSync(workloadFile(field));
  if (has('requests')) {
    const requests = new Uint32Array(mapFile(workloadFile('requests')));
    return { sizes, requests, ...(has('arrivalsMs') && { arrivalsMs: numbers('arrivalsMs') }) };
  }
  return { sizes, cumulativeShares: numbers('cumulativeShares'), randomStream: numbers('randomStream')[0] };
}

/** A host's notes from a simulated warm-up, if there are any. */
export function mapJournal(part: 'caches' | 'policies', host: string): Float64Array | undefined {
  const file = journalFile(part, host);
  return existsSync(file) ? new Float64Array(mapFile(file)) : undefined;
}
