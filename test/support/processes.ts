import { readdirSync, readFileSync, readlinkSync } from 'node:fs';

/** Undefined if the process has ended, or is another user's. Any other error would hide a process that is left. */
function ifVisible(look) {
  try {
    return look();
  } catch (error) {
    if (!['ENOENT', 'ESRCH', 'EACCES', 'EPERM'].includes(error.code)) throw error;
    return undefined;
  }
}

const read = (pid, file) => ifVisible(() => readFileSync(`/proc/${pid}/${file}`, 'utf8')) ?? '';

/** Every process that is not a zombie. */
function living() {
  return readdirSync('/proc')
    .filter((name) => /^\d+$/.test(name))
    .flatMap((pid) => {
      const [, state, parent] = /\) (\S) (\d+)/.exec(read(pid, 'stat')) ?? [];
      const command = read(pid, 'cmdline').replaceAll('\0', ' ').trim();
      return state && state !== 'Z' ? [{ pid: Number(pid), parent: Number(parent), command }] : [];
    });
}

export function descendantsOf(root, all = living()) {
  return all
    .filter(({ parent }) => parent === root)
    .flatMap((child) => [child, ...descendantsOf(child.pid, all)]);
}

/** Those of some processes that still run, and any other in a PID namespace that one of them was in. */
export function survivors(processes, namespaces = []) {
  const isOurs = ({ pid }) =>
    processes.some((known) => known.pid === pid) || namespaces.includes(pidNamespaceOf(pid));
  return living().filter(isOurs);
}

export const pidNamespaceOf = (pid) => ifVisible(() => readlinkSync(`/proc/${pid}/ns/pid`));

/** Memory in KB: resident, and resident with shared pages divided among those who share them. */
export function memoryOf(pid) {
  const field = (name) => Number(new RegExp(`^${name}:\\s+(\\d+)`, 'm').exec(read(pid, 'smaps_rollup'))?.[1]);
  return { rssKb: field('Rss'), pssKb: field('Pss') };
}
