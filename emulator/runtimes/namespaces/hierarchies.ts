import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, dirname, join, relative } from 'node:path';
import type { Cgroup } from '../../../nodes/protocol/storage-plan.ts';

export type Controller = 'cpu' | 'memory' | 'io';

/** Under v2 this process moves here, because a cgroup that limits its children may hold no process itself. */
const OWN_LEAF = 'batonnet';

/**
 * This process's own cgroup, so that whatever limits it, such as a Slurm job, limits the cluster too. Throws the
 * reason if that cannot have children with the controller.
 */
export function parentFor(controller: Controller): Cgroup {
  const own = ownCgroup(controller);
  if (own === undefined) throw new Error(`no cgroup with the ${controller} controller is mounted`);
  if (own.version === 1) return own;
  const folder = basename(own.folder) === OWN_LEAF ? dirname(own.folder) : own.folder;
  if (!wordsIn(folder, 'cgroup.controllers').includes(controller))
    throw new Error(`${folder} has not been given the ${controller} controller`);
  if (!wordsIn(folder, 'cgroup.subtree_control').includes(controller)) {
    // The top cgroup has no type, and may hold processes.
    if (existsSync(join(folder, 'cgroup.type'))) moveOutOf(folder);
    writeFileSync(join(folder, 'cgroup.subtree_control'), `+${controller}`);
  }
  return { version: 2, folder };
}

/** Whether this user's own systemd, which `systemd-run --user` asks, lacks a controller under v2. */
export function isKeptFromUser(controller: Controller): boolean {
  const id = process.getuid!();
  const manager = `/sys/fs/cgroup/user.slice/user-${id}.slice/user@${id}.service`;
  return id !== 0 && existsSync(manager) && !wordsIn(manager, 'cgroup.controllers').includes(controller);
}

/** A machine may have both versions, and then a controller is in v1 if v1 lists it. */
export function ownCgroup(controller: Controller | 'pids'): Cgroup | undefined {
  if (!existsSync('/proc/self/cgroup')) return undefined;
  const memberships = [...readFileSync('/proc/self/cgroup', 'utf8').matchAll(/^\d+:([^:]*):(.*)$/gm)];
  const nameInV1 = controller === 'io' ? 'blkio' : controller;
  const inV1 = memberships.find(([, controllers]) => controllers.split(',').includes(nameInV1));
  const path = (inV1 ?? memberships.find(([, controllers]) => controllers === ''))?.[2];
  const mounts = readFileSync('/proc/self/mountinfo', 'utf8').matchAll(
    /^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$/gm,
  );
  for (const [, root, mountPoint, type, options] of [...mounts].reverse()) {
    const fits = inV1 ? type === 'cgroup' && options.split(',').includes(nameInV1) : type === 'cgroup2';
    if (fits && path !== undefined && !relative(root, path).startsWith('..'))
      return { version: inV1 ? 1 : 2, folder: join(mountPoint, relative(root, path)) };
  }
  return undefined;
}

/** The folders of this process's cgroup and of its ancestors. A limit in any of them holds for it. */
export function cgroupsAbove(controller: Controller | 'pids'): string[] {
  const folders: string[] = [];
  for (let at = ownCgroup(controller)?.folder ?? '/'; at !== '/'; at = dirname(at)) folders.push(at);
  return folders;
}

/** Moves this process and what it has started. Another's process is never moved. */
function moveOutOf(folder: string): void {
  const pids = wordsIn(folder, 'cgroup.procs').map(Number);
  if (!pids.every(isOurs)) throw new Error(`other programs share Batonnet's cgroup, ${folder}`);
  mkdirSync(join(folder, OWN_LEAF), { recursive: true });
  for (const pid of pids) writeFileSync(join(folder, OWN_LEAF, 'cgroup.procs'), String(pid));
}

function isOurs(pid: number): boolean {
  if (pid === process.pid) return true;
  return pid > 1 && isOurs(Number(/^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))![1]));
}

function wordsIn(folder: string, file: string): string[] {
  return readFileSync(join(folder, file), 'utf8').split(/\s+/).filter(Boolean);
}
