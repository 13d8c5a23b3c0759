import { createHash } from 'node:crypto';
import * as fs from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { withPoliciesIn } from '../../topologies/loader/as-run.ts';
import { type Manifest, MANIFEST_FILE, manifestIn } from '../../topologies/loader/manifest.ts';
import type { Results } from '../results.ts';
import { writeWhole } from './files.ts';
import { makeOutFolder } from './out-folder.ts';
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

/** Takes the place of what an earlier run stored, and of nothing else: a name that is taken gets a number. Returns warnings. */
export function writeArtifact(results: Results, folder: string): string[] {
  const warnings = removeArtifact(folder);
  const artifact = artifactOf(results);
  if (artifact === undefined) return warnings;
  if (isTaken(folder, MANIFEST_FILE))
    return [`The topology is not stored, because ${join(folder, MANIFEST_FILE)} is in the way.`];
  const topology = freeName(folder, 'topology', '.yaml');
  const policies = artifact.policyFiles.size > 0 ? freeName(folder, POLICIES_DIR) : undefined;
  const files = new Map<string, string | Buffer>([
    [topology, policies ? withPoliciesIn(policies, artifact.topology) : artifact.topology],
    ...[...artifact.policyFiles].map(([path, bytes]) => [`${policies}/${path}`, bytes] as const),
  ]);
  const hashes = Object.fromEntries([...files].map(([path, content]) => [path, hashOf(content)!]));
  // First, so that a run that is killed here leaves no file that would pass for the user's.
  const manifest: Manifest = { hash: results.sweep.hash, topology, policies, files: hashes };
  writeWhole(join(folder, MANIFEST_FILE), jsonOf(manifest));
  for (const [path, content] of files) {
    makeOutFolder(dirname(join(folder, path)));
    writeWhole(join(folder, path), content);
  }
  return [...warnings, ...artifact.warnings];
}

/** Once one of the files has been edited they are the user's, and all stay, since they need each other. Returns warnings. */
export function removeArtifact(folder: string): string[] {
  const manifest = manifestIn(folder);
  if (manifest === undefined) return [];
  const paths = Object.keys(manifest.files).filter((path) => isTaken(folder, path));
  const edited = paths.find((path) => hashOf(bytesOf(folder, path)) !== manifest.files[path]);
  for (const path of edited ? [] : paths) {
    fs.rmSync(join(folder, path));
    for (let above = dirname(path); above !== '.' && isEmpty(join(folder, above)); above = dirname(above))
      fs.rmdirSync(join(folder, above));
  }
  fs.rmSync(join(folder, MANIFEST_FILE));
  if (edited === undefined) return [];
  return [
    `${join(folder, edited)} has been edited, so it stays, with the rest that an earlier run stored. The page names the files of these results.`,
  ];
}

function freeName(folder: string, stem: string, ending = ''): string {
  for (let number = 1; ; number++) {
    const name = `${stem}${number === 1 ? '' : `-${number}`}${ending}`;
    if (!isTaken(folder, name)) return name;
  }
}

/** A link that leads nowhere takes its name too. */
function isTaken(folder: string, path: string): boolean {
  try {
    return Boolean(fs.lstatSync(join(folder, path)));
  } catch {
    return false;
  }
}

function isEmpty(path: string): boolean {
  return fs.lstatSync(path).isDirectory() && fs.readdirSync(path).length === 0;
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
