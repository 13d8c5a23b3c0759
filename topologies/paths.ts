import { existsSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { fileProblem } from '../common/errors.ts';
import type { Mapping } from './fields.ts';
import { type Finding, groupPath } from './rules.ts';
import type { Path } from './source.ts';
import type { Topology } from './topology.ts';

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
  function find(name: string, key: Path, kind: 'file' | 'folder'): string {
    const candidates = [...new Set(foldersFor(key).map((folder) => resolve(folder, name)))];
    const [found = candidates[0], other] = candidates.filter((candidate) => existsSync(candidate));
    const message = other
      ? `this could be ${found} or ${other}. Write the whole path.`
      : problemWith(found, kind);
    if (message) findings.push({ path: key, message });
    return found;
  }

  topology.backends.forEach((group, index) => {
    group.docroot &&= find(group.docroot, [...groupPath(written, index), 'docroot'], 'folder');
  });
  const { proxy } = topology.frontend;
  if (proxy?.name === 'command') proxy.folder = resolve(foldersFor(['frontend', 'command'])[0]);
  const { module } = topology.policy;
  if (module) module.path = find(module.path, ['policy', 'module'], 'file');
  const source = topology.workload?.source;
  if (source && 'trace' in source) source.trace = find(source.trace, ['workload', 'trace'], 'file');
  return findings;
}

function problemWith(path: string, kind: 'file' | 'folder'): string | undefined {
  try {
    if (statSync(path).isDirectory() === (kind === 'folder')) return undefined;
    return `${path} is not a ${kind}. Give a ${kind}.`;
  } catch (error) {
    return `cannot use ${path}: ${fileProblem(error)}. A path in a topology file is relative to that file.`;
  }
}
