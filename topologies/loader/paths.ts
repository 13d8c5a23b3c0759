import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { fileProblem } from '../../common/errors.ts';
import { STANDARD_INPUT } from '../../traces/input/bytes.ts';
import { filesMatching } from '../../traces/input/patterns.ts';
import type { Mapping } from '../keys/fields.ts';
import { type Finding, groupPath } from '../rules/rules.ts';
import type { Path } from './source.ts';
import type { Topology } from '../topology.ts';

/**
 * Makes the topology's paths absolute, in place, and returns what is wrong with them.
 * `foldersFor` gives the folders that a key's path may be relative to.
 */
export function resolvePaths(
  topology: Topology,
  written: Mapping,
  foldersFor: (key: Path) => string[],
): Finding[] {
  const findings: Finding[] = [];
  /** Only a trace's name may be a pattern. */
  function findAll(name: string, key: Path, kind: 'file' | 'folder', isPattern: boolean): string[] {
    const matching = isPattern ? filesMatching : (path: string) => [path].filter(existsSync);
    const path = name.replace(/^~(?=\/)/, homedir);
    const candidates = [...new Set(foldersFor(key).map((folder) => resolve(folder, path)))];
    const [found = candidates.slice(0, 1), other] = candidates
      .map(matching)
      .filter(({ length }) => length > 0);
    const message = other
      ? `this could be ${found[0]} or ${other[0]}. Write the whole path.`
      : found.map((one) => problemWith(one, kind)).find(Boolean);
    if (message) findings.push({ path: key, message });
    return found;
  }
  const find = (name: string, key: Path, kind: 'file' | 'folder'): string =>
    findAll(name, key, kind, false)[0];

  topology.backends.forEach((group, index) => {
    group.docroot &&= find(group.docroot, [...groupPath(written, index), 'docroot'], 'folder');
  });
  const { proxy } = topology.frontend;
  if (proxy?.name === 'command') proxy.folder = resolve(foldersFor(['frontend', 'command'])[0]);
  topology.hosts?.forEach((host, index) => {
    host.folder = resolve(foldersFor(['hosts', String(index), 'command'])[0]);
  });
  const { module } = topology.policy;
  if (module) module.path = find(module.path, ['policy', 'module'], 'file');
  const source = topology.workload?.source;
  if (source && 'trace' in source) {
    const isList = Array.isArray(source.trace);
    const files = [source.trace].flat().flatMap((name, index) => {
      const key = ['workload', 'trace', ...(isList ? [String(index)] : [])];
      return name === STANDARD_INPUT ? [name] : findAll(name, key, 'file', true);
    });
    source.trace = files.length === 1 ? files[0] : files;
  }
  return findings;
}

function problemWith(path: string, kind: 'file' | 'folder'): string | undefined {
  try {
    if (statSync(path).isDirectory() === (kind === 'folder')) return undefined;
    return `${path} is not a ${kind}. Give a ${kind}.`;
  } catch (error) {
    const hint = path.includes('\\')
      ? 'Write / between folders.'
      : 'A path in a topology file is relative to that file.';
    return `cannot use ${path}: ${fileProblem(error)}. ${hint}`;
  }
}
