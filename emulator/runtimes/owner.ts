import { readFileSync, readlinkSync } from 'node:fs';
import { codeOf } from '../../common/errors.ts';

// Containers and cgroups can outlive a run that is killed. Each bears its owner's name, so that a later run can
// tell what is left over from what is in use.

const STARTED_FIELD = 19;
let runs = 0;

export function bootId(): string {
  return readFileSync('/proc/sys/kernel/random/boot_id', 'utf8').trim().replaceAll('-', '');
}

/** A name that no other run has had, from which its process can be found. */
export function newRunName(): string {
  return [bootId().slice(0, 8), pidNamespace(), process.pid, startOf(process.pid), ++runs].join('-');
}

/** True only if it is certain. A process in another PID namespace cannot be seen, so its runs are left alone. */
export function hasEnded(runName: string): boolean {
  return stateOf(runName) === 'ended';
}

/** True only if it is certain. */
export function isRunning(runName: string): boolean {
  return stateOf(runName) === 'running';
}

function stateOf(runName: string): 'running' | 'ended' | 'unknown' {
  const [, boot, namespace, pid, started] = /^([0-9a-f]{8})-(\d+)-(\d+)-(\d+)-\d+$/.exec(runName) ?? [];
  if (boot === undefined) return 'unknown';
  if (!bootId().startsWith(boot)) return 'ended';
  if (namespace !== pidNamespace()) return 'unknown';
  try {
    return startOf(Number(pid)) === started ? 'running' : 'ended';
  } catch {
    return exists(Number(pid)) ? 'unknown' : 'ended'; // /proc may hide other users' processes
  }
}

function exists(pid: number): boolean {
  try {
    return process.kill(pid, 0); // signal 0 only asks
  } catch (error) {
    return codeOf(error) !== 'ESRCH';
  }
}

function pidNamespace(): string {
  return readlinkSync('/proc/self/ns/pid').replace(/\D/g, '');
}

/** With its start time, a process is not mistaken for a later one of the same number. A zombie has none. */
function startOf(pid: number): string | undefined {
  const stat = readFileSync(`/proc/${pid}/stat`, 'utf8');
  const fields = stat.slice(stat.lastIndexOf(')') + 2).split(' ');
  return fields[0] === 'Z' ? undefined : fields[STARTED_FIELD];
}
