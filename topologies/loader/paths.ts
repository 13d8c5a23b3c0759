import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { basename, resolve } from 'node:path';
import { fileProblem } from '../../common/errors.ts';
import { STANDARD_INPUT } from '../../traces/input/bytes.ts';
import { filesMatching } from '../../traces/input/patterns.ts';
import type { KeyPath } from '../file.generated.ts';
import type { RefuseIf } from '../rules/finding.ts';
import type { Topology } from '../topology.ts';
import { entryFor, type Locations, STORED_KEY } from './stored.ts';

export interface PathContext {
  /** The topology file's. */
  folder: string;
  /** What gave a key its value. */
  giverOf(key: KeyPath): 'file' | 'set' | 'sweep';
  /** Where the paths of a stored topology led when it ran. */
  stored?: Locations;
  /** Gathers where they lead now. */
  found: Locations;
  refuseIf: RefuseIf;
  warn(text: string): void;
}

/** Makes the topology's paths absolute, in place, and refuses what cannot be used. */
export function resolvePaths(topology: Topology, context: PathContext): void {
  const { folder, found } = context;
  topology.backends.forEach((group, index) => {
    const [name, key] = [group.docroot, `backends.${index}.docroot`] as const;
    if (name === undefined) return;
    const was = storedFor(key, context, 'docroots', name)?.path;
    const isGone = was !== undefined && !existsSync(resolve(folder, was));
    context.refuseIf(
      isGone,
      key,
      `the folder was ${was}, and is not there now. Name its new place with --set.`,
    );
    group.docroot = isGone ? was : findAll(was ?? name, key, 'folder', context)[0];
    note(found.docroots, { name, path: group.docroot });
  });
  const { proxy } = topology.frontend;
  if (proxy?.name === 'command') proxy.folder = folderOfCommand(proxy.command, 'frontend.command', context);
  topology.backends.forEach(({ own }, index) => {
    if (own?.command !== undefined && own.image === undefined)
      own.folder = folderOfCommand(own.command, `backends.${index}.command`, context);
  });
  topology.hosts?.forEach((host, index) => {
    host.folder = folderOfCommand(host.command, `hosts.${index}.command`, context);
  });
  resolveModule(topology.policy.module, 'policy.module', context);
  topology.backends.forEach(({ replacementModule }, index) =>
    resolveModule(replacementModule, `backends.${index}.replacement.module`, context),
  );
  const source = topology.workload?.source;
  if (source && 'trace' in source) source.trace = resolveLog(source.trace, 'workload.trace', context);
  if (source && 'like' in source) source.like = resolveLog(source.like, 'workload.like', context);
}

type LogKey = 'workload.trace' | 'workload.like';

function resolveLog(name: string | string[], key: LogKey, context: PathContext): string | string[] {
  const files = storedTrace(name, key, context) ?? findTrace(name, key, context);
  const path = files.length === 1 ? files[0] : files;
  note(context.found.traces, { name, path });
  return path;
}

function resolveModule(module: { path: string } | undefined, key: KeyPath, context: PathContext): void {
  if (module === undefined) return;
  const name = module.path;
  const copy = storedFor(key, context, 'policies', name)?.path;
  [module.path] = findAll(copy ?? name, key, 'file', context);
  note(context.found.policies, { name, path: module.path });
}

function note<Entry extends { name: unknown }>(entries: Entry[], entry: Entry): void {
  if (entryFor(entries, entry.name) === undefined) entries.push(entry);
}

/** A path that a flag gives now is not the one that was stored, even if it is spelt the same. */
function storedFor<Kind extends keyof Locations>(
  key: KeyPath,
  { stored, giverOf }: PathContext,
  kind: Kind,
  name: unknown,
): Locations[Kind][number] | undefined {
  return stored && giverOf(key) !== 'set' ? entryFor<Locations[Kind][number]>(stored[kind], name) : undefined;
}

/** A shell completes paths from the current folder, so a path in --set may be relative to that too. */
function foldersFor(key: KeyPath, { folder, giverOf }: PathContext): string[] {
  return giverOf(key) === 'set' ? ['.', folder] : [folder];
}

function folderOfCommand(name: string | undefined, key: KeyPath, context: PathContext): string {
  const usual = resolve(foldersFor(key, context)[0]);
  if (name === undefined) return usual;
  let path = resolve(usual, storedFor(key, context, 'commands', name)?.path ?? '.');
  if (!existsSync(path)) {
    context.warn(
      `"${name}" ran in ${path}, which is not there now, so it runs in ${usual}. Files that it uses were not stored.`,
    );
    path = usual;
  }
  note(context.found.commands, { name, path });
  return path;
}

function findTrace(names: string | string[], logKey: LogKey, context: PathContext): string[] {
  return [names].flat().flatMap((name, index) => {
    const key = Array.isArray(names) ? (`${logKey}.${index}` as const) : logKey;
    return name === STANDARD_INPUT ? [name] : findAll(name, key, 'file', context, true);
  });
}

/** The files of a stored topology's trace: where they were, or else beside the topology. */
function storedTrace(name: string | string[], key: LogKey, context: PathContext): string[] | undefined {
  const entry = storedFor(key, context, 'traces', name);
  if (entry === undefined) return undefined;
  const { folder, giverOf, refuseIf } = context;
  const were = [entry.path].flat();
  const wasPiped = were.includes(STANDARD_INPUT);
  const files = [were, were.map((path) => basename(path))]
    .map((paths) => paths.map((path) => resolve(folder, path)))
    .find((paths) => paths.every(existsSync));
  const wanted = wasPiped ? 'the log that came on standard input' : were.join(' and ');
  // --set would take it out of the sweep, or give every case the one log.
  const remedy =
    giverOf(key) === 'sweep'
      ? `Write its new path under ${STORED_KEY}.traces in this file. --set ${key}=PATH would give every point one log.`
      : `Name its new place with --set ${key}=${were.length > 1 ? "'[PATH, PATH…]'" : 'PATH'}.`;
  refuseIf(
    files === undefined,
    key,
    `this run needs ${wanted}, which is not there now. Its SHA-256, uncompressed, is ${entry.sha256}. ${remedy}`,
  );
  return files ?? were;
}

/** Only a trace's name may be a pattern. */
function findAll(
  name: string,
  key: KeyPath,
  kind: 'file' | 'folder',
  context: PathContext,
  isPattern = false,
): string[] {
  const matching = isPattern ? filesMatching : (path: string) => [path].filter(existsSync);
  const path = name.replace(/^~(?=\/)/, homedir);
  const candidates = [...new Set(foldersFor(key, context).map((folder) => resolve(folder, path)))];
  const [found = candidates.slice(0, 1), other] = candidates.map(matching).filter(({ length }) => length > 0);
  const message = other
    ? `this could be ${found[0]} or ${other[0]}. Write the whole path.`
    : found.map((one) => problemWith(one, kind)).find(Boolean);
  context.refuseIf(message !== undefined, key, message!);
  return found;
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
