import { z } from 'zod';
import { isReproduction } from '../../reports/read.ts';
import { damagesOfRun } from '../../reports/stored/check.ts';
import { checkFormat, type Damage, damagesOf, refuseDamaged, within } from '../../reports/stored/damage.ts';
import { amount, share, signed } from '../../reports/stored/numbers.ts';
import { papers } from './registry.ts';
import type { Reproduction } from './reproduction.ts';
import { type NumberName, shapeWith } from './shape.generated.ts';

/** Undefined if the data is of a run, and not of a reproduction. */
export function reproductionIn(data: unknown, file: string): Reproduction | undefined {
  if (!isReproduction(data)) return undefined;
  checkFormat(data, file);
  refuseDamaged(file, damagesOfReproduction(data));
  return data as Reproduction;
}

function* damagesOfReproduction(data: object): Generator<Damage> {
  // Claims that are absent are judged anew.
  const misshapen = damagesOf({ claims: [], ...data }, shapeWith(numberAt));
  if (misshapen.length > 0) return yield* misshapen;
  const { paper, parts } = data as Reproduction;
  yield* damagesOf(paper, z.enum(Object.keys(papers)), ['paper']);
  for (const [name, part] of Object.entries(parts)) yield* within(['parts', name], damagesOfRun(part));
}

function numberAt(name: NumberName): z.ZodType {
  // A claim's value may be a difference, or a quotient that is not finite, which is null in JSON.
  if (name.startsWith('Judged.')) return signed.nullable();
  // If all of a log's files are empty, their share of its size is not a number.
  return name.endsWith('Share') ? share.nullable() : amount;
}
