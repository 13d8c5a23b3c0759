import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { z } from 'zod';
import { InputError } from '../../common/errors.ts';

// A results folder may also hold the user's own topology.yaml or policies/. Its manifest says which files a run stored.

export const MANIFEST_FILE = 'batonnet-files.json';
export const RESULTS_FILE = 'results.json';

const withinFolder = z
  .string()
  .refine((path) => path.split(/[/\\]/).every((step) => !['', '..'].includes(step)));

const shape = z.looseObject({
  /** The `sweep.hash` of the results that the files gave. */
  hash: z.string(),
  topology: withinFolder,
  /** The folder with the policies' sources. */
  policies: withinFolder.optional(),
  /** The SHA-256 of each file as it was written, by its path. */
  files: z.record(withinFolder, z.string()),
});

export type Manifest = z.output<typeof shape>;

/** Undefined if the folder has none that can be read. */
export function manifestIn(folder: string): Manifest | undefined {
  return shape.safeParse(jsonIn(join(folder, MANIFEST_FILE))).data;
}

export function isFolder(path: string): boolean {
  return existsSync(path) && statSync(path).isDirectory();
}

/** The path itself, or for a results folder the topology that is stored in it. */
export function topologyFileOf(path: string): string {
  if (!isFolder(path)) return path;
  const manifest = manifestIn(path);
  const saved = jsonIn(join(path, RESULTS_FILE)) as { paper?: string; sweep?: { hash?: string } } | undefined;
  if (saved?.paper !== undefined)
    throw new InputError(
      `${path} holds a paper's reproduction. Its page has the "batonnet reproduce ${saved.paper}" command that runs it again.`,
    );
  if (manifest && (saved?.sweep?.hash ?? manifest.hash) === manifest.hash)
    return join(path, manifest.topology);
  if (manifest === undefined && existsSync(join(path, MANIFEST_FILE)))
    throw new InputError(`${join(path, MANIFEST_FILE)} is damaged. Give the topology file in that folder.`);
  throw new InputError(
    saved === undefined
      ? `Cannot read ${path}: it is a folder, and not one that a run wrote. Give a topology file.`
      : `${path} holds results but no stored topology, as the folders of older releases do. Give the topology file that it was run from.`,
  );
}

function jsonIn(file: string): unknown {
  try {
    return JSON.parse(readFileSync(file, 'utf8'));
  } catch {
    return undefined;
  }
}
