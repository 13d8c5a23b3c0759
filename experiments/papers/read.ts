import { z } from 'zod';
import { checkResults, checkShape } from '../../reports/read.ts';
import { papers } from './registry.ts';
import type { Reproduction } from './reproduction.ts';

const CLAIM_WORDS = Object.fromEntries(
  ['where', 'claim', 'paper', 'holdsIf', 'ours', 'engine', 'verdict'].map((field) => [field, z.string()]),
);
const shape = z.looseObject({
  paper: z.enum(Object.keys(papers)),
  quick: z.boolean(),
  traces: z.record(z.string(), z.string()),
  settings: z.array(z.string()),
  warnings: z.array(z.string()),
  claims: z.array(z.looseObject(CLAIM_WORDS)).optional(),
  parts: z.looseObject({}),
  workloads: z.record(
    z.string(),
    z.looseObject({ curve: z.array(z.looseObject({})), coverageBytes: z.looseObject({}) }),
  ),
});

/** Undefined if the data is of a run, and not of a reproduction. */
export function reproductionIn(data: unknown, file: string): Reproduction | undefined {
  if (!Object.hasOwn(Object(data), 'paper')) return undefined;
  checkShape(data, shape, file);
  for (const [name, part] of Object.entries((data as Reproduction).parts))
    checkResults(part, `${file}, part ${name},`);
  return data as Reproduction;
}
