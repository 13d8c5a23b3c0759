import type { Task } from '../../cluster/hardware/timeline.ts';
import { type Loop, READABLE, type Watch } from '../io/loop.ts';
import type { Pipe } from '../io/pipe.ts';
import { receive, send } from '../native/sockets.ts';
import { close, EAGAIN } from '../native/sys.ts';
import { Kind, type Ring } from './ring.ts';
import type { SanNic } from './san-nic.ts';
import { SanPipe } from './san-pipe.ts';

/** So that a busy peer cannot keep the loop from its other work. */
const FRAMES_A_TURN = 256;
/** As many as a frame's header can name. */
const PIPE_NUMBERS = 2 ** 29;
const DOORBELL = Buffer.of(0);
/** Says that this end has given the other up. */
const FAREWELL = Buffer.of(1);
const heard = Buffer.alloc(1);

export interface Wiring {
  loop: Loop;
  nic: SanNic;
  outward: Ring;
  inward: Ring;
  /** A socket to the peer. A byte on it is a doorbell, and its end means that the peer has died. Negative if there is none. */
  socket: number;
  waitsForHeartbeats?: boolean;
  /** Who takes a pipe that the peer opens. */
  listenerAt(port: number): ((pipe: Pipe) => void) | undefined;
}

/** One end of what VIA calls a VI: a ring each way between two nodes, which carries many pipes. Only one end opens them. */
export class VirtualInterface {
  readonly pipes = new Map<number, SanPipe>();
  readonly loop: Loop;
  isLost = false;
  /** Those that have something to send, and found the ring full. */
  private readonly blocked = new Set<SanPipe>();
  private readonly watch: Watch | undefined;
  private lastPipe = 0;
  /** When the first frame in the ring may be delivered, once that is known. */
  private firstDueMs: number | undefined;
  private isTurnSet = false;
  private isBellSet = false;
  private hasWritten = false;

  constructor(readonly wiring: Wiring) {
    const { loop, socket } = wiring;
    this.loop = loop;
    this.watch = socket < 0 ? undefined : loop.watch(socket, READABLE, () => this.onDoorbell());
    loop.soon({ run: () => (socket < 0 ? this.onPeerGone('ECONNREFUSED') : this.work()) });
  }

  open(port: number): SanPipe {
    do this.lastPipe = (this.lastPipe + 1) % PIPE_NUMBERS;
    while (this.pipes.has(this.lastPipe));
    return new SanPipe(this, this.lastPipe, port);
  }

  /** How many bytes a frame may carry now. At 0, the pipe's `resume` is called when there is room. */
  roomFor(pipe: SanPipe): number {
    const { outward } = this.wiring;
    if (outward.room() === 0) outward.waitForRoom();
    const room = outward.room();
    if (room === 0) this.blocked.add(pipe);
    return room;
  }

  put(kind: Kind, pipe: number, value: number, data?: Uint8Array): void {
    const { outward, nic, loop } = this.wiring;
    outward.put(kind, pipe, value, nic.send(data?.length ?? 0, loop.nowMs), data);
    this.hasWritten = true;
    this.ringSoon();
  }

  /** Fails all its pipes. */
  lose(code: string): void {
    if (this.isLost) return;
    this.isLost = true;
    if (this.watch) {
      this.watch.cancel();
      send(this.wiring.socket, FAREWELL);
      close(this.wiring.socket);
    }
    for (const pipe of [...this.pipes.values()]) pipe.fail(code);
  }

  /** After the running code, so that one doorbell does for all that it sends. */
  private ringSoon(): void {
    if (!this.isBellSet) this.loop.soon(this.bell);
    this.isBellSet = true;
  }

  private readonly bell: Task = {
    run: () => {
      const { outward, inward, socket } = this.wiring;
      const wakesReader = this.hasWritten && outward.takeSleepingReader();
      this.isBellSet = this.hasWritten = false;
      if ((inward.takeWaitingWriter() || wakesReader) && socket >= 0 && !this.isLost) send(socket, DOORBELL);
    },
  };

  private onDoorbell(): void {
    const result = receive(this.wiring.socket, heard);
    if (result > 0 && heard.equals(FAREWELL)) return this.lose('ECONNRESET');
    if (result > 0 || result === -EAGAIN) return this.work();
    // What the peer sent before it died is still good.
    while (this.wiring.inward.hasFrame) this.deliver();
    this.onPeerGone('ECONNRESET');
  }

  private onPeerGone(code: string): void {
    if (this.wiring.waitsForHeartbeats) this.watch?.set(0);
    else this.lose(code);
  }

  private work(): void {
    if (this.isLost) return;
    if (!this.isTurnSet) this.read();
    if (this.blocked.size === 0) return;
    const waiting = [...this.blocked];
    this.blocked.clear();
    for (const pipe of waiting) pipe.resume();
  }

  private read(): void {
    const { inward, nic, loop } = this.wiring;
    for (let frames = 0; inward.hasFrame || !inward.sleep(); frames++) {
      if (frames === FRAMES_A_TURN) return this.workAt(loop.nowMs + loop.lateMs());
      this.firstDueMs ??= nic.receive(inward.dataBytes, inward.dueMs);
      if (this.firstDueMs > loop.nowMs) return this.workAt(this.firstDueMs);
      this.deliver();
    }
  }

  /** Until then this end does not count as asleep, so it gets no doorbell for frames. */
  private workAt(timeMs: number): void {
    this.isTurnSet = true;
    this.loop.at(timeMs, {
      run: () => {
        this.isTurnSet = false;
        this.work();
      },
    });
  }

  private deliver(): void {
    const { inward, listenerAt } = this.wiring;
    if (inward.kind === Kind.open) {
      const pipe = new SanPipe(this, inward.pipe);
      const listener = listenerAt(inward.value);
      if (listener) listener(pipe);
      else pipe.refuse();
    } else {
      // There is none if this end has closed it.
      this.pipes.get(inward.pipe)?.onFrame(inward);
    }
    inward.consume();
    this.firstDueMs = undefined;
    this.ringSoon();
  }
}
