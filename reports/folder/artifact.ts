import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { withPoliciesIn } from '../../topologies/loader/as-run.ts';
import { type Manifest, MANIFEST_FILE, manifestIn } from '../../topologies/loader/manifest.ts';
import type { Results } from '../results.ts';
import { type Files, removeIfEmpty } from './write.ts';
import { jsonOf } from '../../common/text.ts';

// The files with which a results folder can be run again.

export const POLICIES_DIR = 'policies';

export interface Artifact {
  /** The text of the topology file. */
  topology: string;
  /** By their paths within the folder of policies. */
  policyFiles: Map<string, Buffer>;
  /** Of what may keep it from running again. */
  warnings: string[];
}

/**
 * It is kept beside the results, and not in them, so that results.json does not depend on how a file is worded.
 * The key is their `sweep`, which a shallow copy shares.
 */
const artifacts = new WeakMap<Results['sweep'], Artifact>();

export function setArtifact({ sweep }: Pick<Results, 'sweep'>, artifact: Artifact | undefined): void {
  if (artifact) artifacts.set(sweep, artifact);
}

export function artifactOf({ sweep }: Results): Artifact | undefined {
  return artifacts.get(sweep);
}

/** The manifest of what the folder stores for these results, and not for others that it once held. */
export function storedFor({ sweep }: Results, folder: string): Manifest | undefined {
  const manifest = manifestIn(folder);
  return manifest && manifest.hash === sweep.hash && bytesOf(folder, manifest.topology)
    ? manifest
    : undefined;
}

export function readArtifact(results: Results, folder: string): Artifact | undefined {
  const manifest = storedFor(results, folder);
  if (manifest === undefined) return undefined;
  const policyFiles = new Map<string, Buffer>();
  for (const path of Object.keys(manifest.files).filter((path) => path.startsWith(`${manifest.policies}/`))) {
    const bytes = bytesOf(folder, path);
    if (bytes) policyFiles.set(posix.relative(manifest.policies!, path), bytes);
  }
  const topology = bytesOf(folder, manifest.topology)!.toString();
  return { topology, policyFiles, warnings: changesIn(folder, manifest) };
}

/** Warnings of the stored files that are no longer as they ran. */
export function changesIn(folder: string, { files }: Manifest): string[] {
  return Object.entries(files)
    .filter(([path, sha256]) => hashOf(bytesOf(folder, path)) !== sha256)
    .map(([path]) => `${join(folder, path)} has been edited or removed since it gave these results.`);
}

/** What it takes to store the files of some results in a folder. Nothing has been written or removed yet. */
export interface Storing {
  /** By their paths within the folder. */
  files: Files;
  manifest?: Manifest;
  warnings: string[];
}

/** They take the place of what `removeArtifact` removes, and of nothing else: a name that is taken gets a number. */
export function storingOf(results: Results, folder: string): Storing {
  const { paths: leaving, warnings } = earlierIn(folder);
  const artifact = artifactOf(results);
  if (artifact === undefined) return { files: new Map(), warnings };
  if (!isFreed(folder, MANIFEST_FILE, leaving)) {
    const warning = `The topology is not stored, because ${join(folder, MANIFEST_FILE)} is in the way.`;
    return { files: new Map(), warnings: [warning] };
  }
  const freeName = (stem: string, ending = ''): string => {
    for (let number = 1; ; number++) {
      const name = `${stem}${number === 1 ? '' : `-${number}`}${ending}`;
      if (isFreed(folder, name, leaving)) return name;
    }
  };
  const topology = freeName('topology', '.yaml');
  const policies = artifact.policyFiles.size > 0 ? freeName(POLICIES_DIR) : undefined;
  const files = new Map<string, string | Buffer>([
    [topology, policies ? withPoliciesIn(policies, artifact.topology) : artifact.topology],
    ...[...artifact.policyFiles].map(([path, bytes]) => [`${policies}/${path}`, bytes] as const),
  ]);
  const hashes = Object.fromEntries([...files].map(([path, content]) => [path, hashOf(content)!]));
  const manifest: Manifest = { hash: results.sweep.hash, topology, policies, files: hashes };
  return {
    // The manifest is first, so that a run that is killed leaves no file that would pass for the user's.
    files: new Map([[MANIFEST_FILE, jsonOf(manifest)], ...files]),
    manifest,
    warnings: [...warnings, ...artifact.warnings],
  };
}

export function removeArtifact(folder: string): void {
  for (const path of earlierIn(folder).paths) {
    fs.rmSync(join(folder, path));
    for (let above = dirname(path); above !== '.'; above = dirname(above)) removeIfEmpty(join(folder, above));
  }
}

/** The files of an earlier run that may go. Once one has been edited they are the user's, and all stay, since they need each other. */
function earlierIn(folder: string): { paths: string[]; warnings: string[] } {
  const manifest = manifestIn(folder);
  if (manifest === undefined) return { paths: [], warnings: [] };
  const paths = Object.keys(manifest.files).filter((path) => isTaken(folder, path));
  const edited = paths.find((path) => hashOf(bytesOf(folder, path)) !== manifest.files[path]);
  if (edited === undefined) return { paths: [...paths, MANIFEST_FILE], warnings: [] };
  const warning = `${join(folder, edited)} has been edited, so it stays, with the rest that an earlier run stored. The page names the files of these results.`;
  return { paths: [MANIFEST_FILE], warnings: [warning] };
}

/** Whether a name will be free once the files in `leaving` have gone, and with them the folders that held only them. */
function isFreed(folder: string, name: string, leaving: string[]): boolean {
  if (!isTaken(folder, name) || leaving.includes(name)) return true;
  return (
    leaving.some((path) => path.startsWith(`${name}/`)) &&
    fs.readdirSync(join(folder, name)).every((inner) => isFreed(folder, `${name}/${inner}`, leaving))
  );
}

/** A link that leads nowhere takes its name too. */
function isTaken(folder: string, path: string): boolean {
  try {
    return Boolean(fs.lstatSync(join(folder, path)));
  } catch {
    return false;
  }
}

function bytesOf(folder: string, path: string): Buffer | undefined {
  try {
    return fs.readFileSync(join(folder, path));
  } catch {
    return undefined;
  }
}

function hashOf(content: string | Buffer | undefined): string | undefined {
  return content === undefined ? undefined : createHash('sha256').update(content).digest('hex');
}
