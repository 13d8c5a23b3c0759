// Written by "npm run generate" from experiments/papers/reproduction.ts. Do not edit it.

import { z } from 'zod';

/** The numbers that are no metrics, each by its type and field. */
export type NumberName =
  | 'Reproduction.edition'
  | 'WorkloadStats.requests'
  | 'WorkloadStats.targets'
  | 'WorkloadStats.dataSetBytes'
  | 'WorkloadStats.transferredBytes'
  | 'WorkloadStats.coverageBytes.97'
  | 'WorkloadStats.coverageBytes.98'
  | 'WorkloadStats.coverageBytes.99'
  | 'CurvePoint.targets'
  | 'CurvePoint.requestShare'
  | 'CurvePoint.sizeShare'
  | 'Judged.value'
  | 'Judged.range.least'
  | 'Judged.range.most'
  | 'Judged.trials.value';

/** Fields that it does not know are allowed, since a later release may add some. */
export function shapeWith(number: (name: NumberName) => z.ZodType): z.ZodType {
  const CurvePoint = z.looseObject({
    targets: number('CurvePoint.targets'),
    requestShare: number('CurvePoint.requestShare'),
    sizeShare: number('CurvePoint.sizeShare'),
  });
  const WorkloadStats = z.looseObject({
    requests: number('WorkloadStats.requests'),
    targets: number('WorkloadStats.targets'),
    dataSetBytes: number('WorkloadStats.dataSetBytes'),
    transferredBytes: number('WorkloadStats.transferredBytes'),
    coverageBytes: z.looseObject({
      '97': number('WorkloadStats.coverageBytes.97'),
      '98': number('WorkloadStats.coverageBytes.98'),
      '99': number('WorkloadStats.coverageBytes.99'),
    }),
    curve: z.array(CurvePoint),
  });
  const Judged = z.looseObject({
    where: z.string(),
    claim: z.string(),
    kind: z.literal(['fitted', 'predicted', 'profile', 'undecidable']).optional(),
    paper: z.string(),
    holdsIf: z.string(),
    value: z.union([number('Judged.value'), z.string()]).nullable(),
    ours: z.string(),
    range: z
      .looseObject({
        least: number('Judged.range.least'),
        most: number('Judged.range.most'),
        text: z.string(),
      })
      .optional(),
    trials: z
      .array(
        z.looseObject({
          label: z.string(),
          value: z.union([number('Judged.trials.value'), z.string()]),
          isReading: z.boolean(),
        }),
      )
      .optional(),
    engine: z.string(),
    verdict: z.literal(['holds', 'missed', 'not run']),
    flagged: z.boolean(),
    reason: z.string().optional(),
  });
  const Reproduction = z.looseObject({
    format: z.literal([1]),
    edition: number('Reproduction.edition').optional(),
    paper: z.string(),
    quick: z.boolean(),
    traces: z.object({}).catchall(z.string()),
    settings: z.array(z.string()),
    warnings: z.array(z.string()),
    workloads: z.object({}).catchall(WorkloadStats),
    parts: z.object({}).catchall(z.unknown()),
    claims: z.array(Judged),
  });
  return Reproduction;
}
