import { setTimeout as sleep } from 'node:timers/promises';
import { RunError } from '../../common/errors.ts';
import type { BackendGroup, Processes } from '../../topologies/topology.ts';
import { tcpSockets } from '../host/counters.ts';
import type { Loop } from '../io/loop.ts';
import { SYN } from '../monitor/packets/decode.ts';
import { attachFilter, DROP, type FilterStep, IF_ANY_SET, KEEP, LOAD_BYTE } from '../native/filter.ts';
import type { Server } from './servers/server.ts';

/** Real time. */
const RECHECK_MS = 2;
const POLL_MS = 100;
/** Apache starts up to 32 processes a second. This is well within the control plane's patience. */
const LONGEST_SETTLING_MS = 25_000;

const TCP_FLAGS_AT = 13;
/** A TCP socket's filter sees a packet from its TCP header on. */
const DROP_SYNS: FilterStep[] = [[LOAD_BYTE, 0, 0, TCP_FLAGS_AT], [IF_ANY_SET, 0, 1, SYN], DROP, KEEP];

/**
 * BSD has a fixed table of sockets, and ignores a SYN while that is full. Linux has no such limit, so a filter
 * on the listeners does the same. Handshakes that are under way still finish, and may pass the limit.
 */
export class SocketLimits {
  readonly counters = { socketsFull: 0, backlogFull: 0 };
  private isShut = false;

  constructor(
    loop: Loop,
    private readonly listeners: number[],
    private readonly limits: Pick<BackendGroup, 'sockets' | 'backlog'>,
    private readonly server: Server,
  ) {
    loop.every(RECHECK_MS, () => this.isShut && this.check());
  }

  /** Call it after each new connection. */
  check(): void {
    const { sockets, backlog } = this.limits;
    const hasNoSocket = sockets !== undefined && tcpSockets() >= sockets;
    const hasNoRoom = backlog !== undefined && this.server.waiting!() >= backlog;
    if (hasNoSocket) this.counters.socketsFull++;
    if (hasNoRoom) this.counters.backlogFull++;
    if (this.isShut === (hasNoSocket || hasNoRoom)) return;
    this.isShut = !this.isShut;
    for (const listener of this.listeners) attachFilter(listener, this.isShut ? DROP_SYNS : [KEEP]);
  }
}

/** Settles when prefork Apache has the processes that it would have after a quiet spell. */
export async function hasSettled(server: Server, { minSpare }: Processes): Promise<void> {
  for (let waitedMs = 0; server.processes!() < minSpare; waitedMs += POLL_MS) {
    if (waitedMs > LONGEST_SETTLING_MS)
      throw new RunError(
        `Apache has started only ${server.processes!()} of its spare processes. Raise processes.start.`,
      );
    await sleep(POLL_MS);
  }
}
