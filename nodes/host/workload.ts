import { existsSync } from 'node:fs';
import type { Workload } from '../../traces/workload.ts';
import { mapFile } from '../native/shared-memory.ts';
import { journalFile, workloadFile } from '../protocol/layout.ts';
import type { Context } from './program.ts';

const ARRAYS = {
  sizes: Float64Array,
  cumulativeShares: Float64Array,
  arrivalsMs: Float64Array,
  firstTargets: Float64Array,
  firstRequests: Float64Array,
  durationsMs: Float64Array,
  clients: Uint32Array,
  prefixStarts: Uint32Array,
  prefixText: Uint8Array,
  urlStarts: Uint32Array,
  urlText: Uint8Array,
  requests: Uint32Array,
  connectionStarts: Uint32Array,
  isPipelined: Uint8Array,
};
const NUMBERS = ['randomStream', 'requestsAPage', 'pagesAConnection', 'loopLength', 'loopMs'];

/** The workload, as the control plane has shared it. */
export function mapWorkload(): Workload {
  const fields = [...Object.keys(ARRAYS), ...NUMBERS].filter((field) => existsSync(workloadFile(field)));
  const values = fields.map((field) => {
    const memory = mapFile(workloadFile(field));
    return [
      field,
      field in ARRAYS ? new ARRAYS[field as keyof typeof ARRAYS](memory) : new Float64Array(memory)[0],
    ];
  });
  return Object.fromEntries(values);
}

/** A host's notes from a simulated warm-up, if there are any. A crash loses them. */
export function mapJournal(
  part: Parameters<typeof journalFile>[0],
  { name, life }: Context,
): Float64Array | undefined {
  const file = journalFile(part, name);
  return life === 0 && existsSync(file) ? new Float64Array(mapFile(file)) : undefined;
}
