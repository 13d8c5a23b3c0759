import { CLOEXEC, NONBLOCK } from '../native/sockets.ts';
import { EMFILE, ENFILE, SYS, syscall } from '../native/sys.ts';
import { type Loop, READABLE } from './loop.ts';

const PAUSE_WHEN_FULL_MS = 10;

/**
 * Accepts connections on a listening socket for as long as the process lives. `mostNow` says how many to take
 * before the loop looks at its other work again.
 */
export function acceptAll(
  loop: Loop,
  listener: number,
  onConnection: (fd: number) => void,
  mostNow: () => number = () => 1,
): void {
  const watch = loop.watch(listener, READABLE, () => {
    let fd = 0;
    for (let left = mostNow(); left > 0 && fd >= 0; left--) {
      fd = syscall(SYS.accept4, listener, 0, 0, NONBLOCK | CLOEXEC);
      if (fd >= 0) onConnection(fd);
    }
    if (fd !== -EMFILE && fd !== -ENFILE) return;
    // Out of descriptors. The kernel's queue holds new connections until some are free again.
    watch.set(0);
    loop.at(loop.nowMs + PAUSE_WHEN_FULL_MS, { run: () => watch.set(READABLE) });
  });
}
