import {
  existsSync,
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, relative, sep } from 'node:path';
import { messageOf } from '../../common/errors.ts';
import type { PolicyCode } from '../../policies/policy.ts';
import { compilePolicy, sourcesOf } from './compile-policy.ts';

const PACKAGE_FILE = 'package.json';

/** The sources of some policies as one tree, in which they lie to each other as they did. */
export interface PolicySources {
  files: Map<string, Buffer>;
  /** Where each module is in the tree, by its own path. */
  modules: Map<string, string>;
  warnings: string[];
}

export async function gatherSources(policies: PolicyCode[]): Promise<PolicySources> {
  const tree: PolicySources = { files: new Map(), modules: new Map(), warnings: [] };
  if (policies.length === 0) return tree;
  const sources = new Map(policies.flatMap((code) => [...sourcesOf(code)]));
  const root = rootOf([...sources.keys()]);
  const inTree = (path: string): string => relative(root, path).split(sep).join('/');
  for (const [path, bytes] of sources) {
    tree.files.set(inTree(path), bytes);
    for (const file of packageFilesAbove(path).filter((file) => isWithin(root, file)))
      tree.files.set(inTree(file), readFileSync(file));
  }
  // How a file compiles depends on the nearest package.json, so the copy must not find another above itself.
  if (!tree.files.has(PACKAGE_FILE)) tree.files.set(PACKAGE_FILE, packageFileFor(root));
  for (const { path } of policies) tree.modules.set(path, inTree(realpathSync(path)));
  for (const code of policies) {
    const fault = await faultOfCopy(code, tree).catch((error) => messageOf(error).split('\n')[0]);
    if (fault) tree.warnings.push(`The stored copy of ${code.path} may not run as it did. ${fault}`);
  }
  return tree;
}

/** The deepest folder that holds them all. The compiler names an index file for its folder, so that one is kept. */
function rootOf(paths: string[]): string {
  const kept = paths.map((path) => (basename(path).startsWith('index.') ? dirname(path) : path));
  let root = dirname(kept[0]);
  while (root !== dirname(root) && !kept.every((path) => isWithin(root, dirname(path)))) root = dirname(root);
  return root;
}

function isWithin(folder: string, path: string): boolean {
  return relative(folder, path).split(sep)[0] !== '..';
}

/** The nearest first. */
function packageFilesAbove(path: string): string[] {
  const folder = dirname(path);
  return folder === path
    ? []
    : [...[join(folder, PACKAGE_FILE)].filter(existsSync), ...packageFilesAbove(folder)];
}

function packageFileFor(root: string): Buffer {
  const [nearest] = packageFilesAbove(root);
  const [, type] = (nearest && /"type"\s*:\s*"(module|commonjs)"/.exec(readFileSync(nearest, 'utf8'))) || [];
  return Buffer.from(`${JSON.stringify({ type })}\n`);
}

/** Compiles the copy somewhere else, as whoever runs it again will. */
async function faultOfCopy(code: PolicyCode, { files, modules }: PolicySources): Promise<string | undefined> {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), 'batonnet-policy-')));
  try {
    for (const [path, bytes] of files) {
      mkdirSync(dirname(join(folder, path)), { recursive: true });
      writeFileSync(join(folder, path), bytes);
    }
    const copy = await compilePolicy(join(folder, modules.get(code.path)!));
    const outside = [...sourcesOf(copy).keys()].find((path) => !isWithin(folder, path));
    if (outside) return `It imports ${outside} by its whole path. Use a relative one.`;
    if (copy.sha256 === code.sha256) return undefined;
    return 'Its code depends on where it lies, as with import.meta.url or a link. Files that it reads as it runs are not stored: import them.';
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
