import { createRequire } from 'node:module';
import { constants } from 'node:os';
import { getSystemErrorName } from 'node:util';

/** A number, or memory that the kernel gets the address of. */
type Word = number | ArrayBufferView;

type Call =
  | 'accept4'
  | 'bind'
  | 'clock_gettime'
  | 'close'
  | 'connect'
  | 'epoll_create1'
  | 'getpeername'
  | 'getsockname'
  | 'getsockopt'
  | 'fcntl'
  | 'ioctl'
  | 'listen'
  | 'mincore'
  | 'mmap'
  | 'munmap'
  | 'recvfrom'
  | 'sched_setscheduler'
  | 'sendmsg'
  | 'sendto'
  | 'setpgid'
  | 'setsockopt'
  | 'shutdown'
  | 'socket'
  | 'socketpair'
  | 'timerfd_create'
  | 'timerfd_settime';

/** The functions of addon.c. A negative result is -errno. */
interface Addon {
  SYS: Record<Call, number>;
  /** Any system call, with its arguments as its manual page gives them. */
  syscall(number: number, ...words: Word[]): number;
  /** For a pointer inside a structure. The caller keeps the memory alive. */
  addressOf(memory: ArrayBufferView): bigint;
  epollControl(epoll: number, operation: number, fd: number, events: number, tag: number): number;
  /** Does not wait. Writes a tag and its events for each ready descriptor, and returns how many there are. */
  epollReady(epoll: number, pairs: Float64Array, most: number): number;
  mapShared(fd: number, bytes: number): ArrayBuffer | number;
  /** Calls back from Node's own event loop whenever the descriptor is readable. */
  watch(fd: number, onReadable: () => void): void;
}

// The build puts the addon beside each bundled program.
const addon: Addon = createRequire(import.meta.url)('./addon.node');
export const { SYS, syscall, addressOf, epollControl, epollReady, mapShared, watch } = addon;

export const { EAGAIN, EBUSY, ECONNREFUSED, EINPROGRESS, EMFILE, ENFILE } = constants.errno;

/** Linux counts a block device's bytes in these, whatever its real sectors. */
export const SECTOR_BYTES = 512;

/** A system call failed. */
export class SystemError extends Error {
  constructor(what: string, result: number) {
    super(`Cannot ${what}: ${getSystemErrorName(result)}`);
  }
}

/** Returns a system call's result, or throws if it failed. `what` completes "Cannot …". */
export function must(what: string, result: number): number {
  if (result < 0) throw new SystemError(what, result);
  return result;
}

export function close(fd: number): void {
  syscall(SYS.close, fd);
}
