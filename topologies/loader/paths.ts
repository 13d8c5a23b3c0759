import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import { fileProblem } from '../../common/errors.ts';
import { STANDARD_INPUT } from '../../traces/input/bytes.ts';
import { filesMatching } from '../../traces/input/patterns.ts';
import type { KeyPath } from '../file.generated.ts';
import type { RefuseIf } from '../rules/finding.ts';
import type { Topology } from '../topology.ts';

/**
 * Makes the topology's paths absolute, in place, and refuses what cannot be used.
 * `foldersFor` gives the folders that a key's path may be relative to.
 */
export function resolvePaths(
  topology: Topology,
  refuseIf: RefuseIf,
  foldersFor: (key: KeyPath) => string[],
): void {
  /** Only a trace's name may be a pattern. */
  function findAll(name: string, key: KeyPath, kind: 'file' | 'folder', isPattern: boolean): string[] {
    const matching = isPattern ? filesMatching : (path: string) => [path].filter(existsSync);
    const path = name.replace(/^~(?=\/)/, homedir);
    const candidates = [...new Set(foldersFor(key).map((folder) => resolve(folder, path)))];
    const [found = candidates.slice(0, 1), other] = candidates
      .map(matching)
      .filter(({ length }) => length > 0);
    const message = other
      ? `this could be ${found[0]} or ${other[0]}. Write the whole path.`
      : found.map((one) => problemWith(one, kind)).find(Boolean);
    refuseIf(message !== undefined, key, message!);
    return found;
  }
  const find = (name: string, key: KeyPath, kind: 'file' | 'folder'): string =>
    findAll(name, key, kind, false)[0];

  topology.backends.forEach((group, index) => {
    group.docroot &&= find(group.docroot, `backends.${index}.docroot`, 'folder');
  });
  const { proxy } = topology.frontend;
  if (proxy?.name === 'command') proxy.folder = resolve(foldersFor('frontend.command')[0]);
  topology.hosts?.forEach((host, index) => {
    host.folder = resolve(foldersFor(`hosts.${index}.command`)[0]);
  });
  const { module } = topology.policy;
  if (module) module.path = find(module.path, 'policy.module', 'file');
  const source = topology.workload?.source;
  if (source && 'trace' in source) {
    const isList = Array.isArray(source.trace);
    const files = [source.trace].flat().flatMap((name, index) => {
      const key = isList ? (`workload.trace.${index}` as const) : 'workload.trace';
      return name === STANDARD_INPUT ? [name] : findAll(name, key, 'file', true);
    });
    source.trace = files.length === 1 ? files[0] : files;
  }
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
