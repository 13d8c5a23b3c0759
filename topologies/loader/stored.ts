import { z } from 'zod';
import { InputError } from '../../common/errors.ts';
import type { Source } from './source.ts';

// The topology in a results folder keeps its paths as the user wrote them, because a swept path is also a point's label.
// One more key says where each of them led, and what was there.

export const STORED_KEY = 'x-stored';

const paths = z.union([z.string(), z.array(z.string()).min(1)]);
const sha256 = z.string().optional();

const shape = z.strictObject({
  /** The version that ran it, and the `sweep.hash` that it gave. */
  batonnet: z.string().optional(),
  hash: sha256,
  runtime: z.string().optional(),
  /** The flags that no key of a file can stand for, such as one that changes a part of a swept value. */
  set: z.array(z.string()).default([]),
  policies: z.array(z.strictObject({ name: z.string(), path: z.string(), sha256 })).default([]),
  traces: z.array(z.strictObject({ name: paths, path: paths, sha256 })).default([]),
  docroots: z.array(z.strictObject({ name: z.string(), path: z.string() })).default([]),
  /** Each one's `name` is its text, and its `path` the folder that it ran in. */
  commands: z.array(z.strictObject({ name: z.string(), path: z.string() })).default([]),
});

export type Stored = z.output<typeof shape>;
/** Where a topology's paths lead. */
export type Locations = Pick<Stored, 'policies' | 'traces' | 'docroots' | 'commands'>;

/** Undefined unless a run wrote the file. */
export function storedIn({ data, placeOf }: Source): Stored | undefined {
  if (data[STORED_KEY] === undefined) return undefined;
  const { data: stored, error } = shape.safeParse(data[STORED_KEY]);
  if (stored) return stored;
  const [{ path, message }] = error.issues;
  const key = [STORED_KEY, ...path.map(String)];
  throw new InputError(
    `${placeOf(key)}  ${key.join('.')}: ${message}. Put back what the run wrote here, or remove ${STORED_KEY}.`,
  );
}

/** The entry for a path, or a list of paths, as it is written. */
export function entryFor<Entry extends { name: unknown }>(
  entries: Entry[],
  name: unknown,
): Entry | undefined {
  return entries.find((entry) => JSON.stringify(entry.name) === JSON.stringify(name));
}
