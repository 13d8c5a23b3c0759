import { mkdirSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import type { Counters } from '../../cluster/counters/counters.ts';
import type { San } from '../../topologies/hardware/costs.ts';
import { acceptAll } from '../io/listener.ts';
import { type Loop, READABLE } from '../io/loop.ts';
import type { Pipe } from '../io/pipe.ts';
import { mapFile } from '../native/shared-memory.ts';
import { connectUnix, listenUnix, receive, send } from '../native/sockets.ts';
import { close } from '../native/sys.ts';
import { Ring } from './ring.ts';
import { SanNic } from './san-nic.ts';
import { type Address, PEER_MISSED, type Transport } from './transport.ts';
import { VirtualInterface } from './virtual-interface.ts';

const LONGEST_NAME_BYTES = 256;

export interface SanSetup {
  /** In memory, and seen by every node. */
  folder: string;
  /** A power of two. */
  ringBytes: number;
  /** Absent when nothing is modelled. */
  model?: San;
  /** True if only `forget` may end the pipes of a peer that has died, as on a real SAN. */
  waitsForHeartbeats?: boolean;
}

/** A system-area network in the style of VIA: nodes write into each other's memory, and the kernel carries no data. */
export class SanTransport implements Transport {
  private readonly nic: SanNic;
  private readonly listeners = new Map<number, (pipe: Pipe) => void>();
  /** By the peer's name: those that this node opened, and those that the peer did. */
  private readonly opened = new Map<string, VirtualInterface>();
  private readonly accepted = new Map<string, VirtualInterface>();

  constructor(
    private readonly loop: Loop,
    private readonly self: Address,
    private readonly setup: SanSetup,
  ) {
    this.nic = new SanNic(setup.model);
    mkdirSync(setup.folder, { recursive: true });
    acceptAll(loop, listenUnix(`${setup.folder}/${self.name}`), (socket) => this.accept(socket));
  }

  listen(port: number, onPipe: (pipe: Pipe) => void): void {
    this.listeners.set(port, onPipe);
  }

  connect(peer: Address, port: number): Pipe {
    return this.interfaceTo(peer).open(port);
  }

  writeRemote(peer: Address, value: number): void {
    this.interfaceTo(peer).wiring.outward.remoteWord = value;
  }

  readRemote(peer: Address): number {
    return this.accepted.get(peer.name)?.wiring.inward.remoteWord ?? 0;
  }

  forget({ name }: Address): void {
    for (const interfaces of [this.opened, this.accepted]) {
      const known = interfaces.get(name);
      interfaces.delete(name);
      known?.lose(PEER_MISSED);
    }
  }

  counters(): Counters {
    return this.nic.counters;
  }

  /** Makes the rings, and tells the peer whose they are. */
  private interfaceTo({ name }: Address): VirtualInterface {
    const known = this.opened.get(name);
    if (known && !known.isLost) return known;
    const { folder, ringBytes } = this.setup;
    const socket = connectUnix(`${folder}/${name}`);
    let memory: ArrayBuffer;
    if (socket < 0) {
      memory = new ArrayBuffer(Ring.memoryBytesFor(ringBytes));
    } else {
      const file = this.ringsFile(this.self.name, name);
      writeFileSync(file, '');
      truncateSync(file, Ring.memoryBytesFor(ringBytes));
      memory = mapFile(file);
      send(socket, Buffer.from(this.self.name));
    }
    const [outward, inward] = Ring.pairIn(memory);
    this.opened.set(name, this.wire(socket, outward, inward));
    return this.opened.get(name)!;
  }

  private accept(socket: number): void {
    const watch = this.loop.watch(socket, READABLE, () => {
      const greeting = Buffer.alloc(LONGEST_NAME_BYTES);
      const length = receive(socket, greeting);
      watch.cancel();
      if (length <= 0) return close(socket);
      const name = greeting.toString('utf8', 0, length);
      const file = this.ringsFile(name, this.self.name);
      const [inward, outward] = Ring.pairIn(mapFile(file));
      // With no name, the memory goes when the two processes do.
      rmSync(file);
      this.accepted.get(name)?.lose('ECONNRESET');
      this.accepted.set(name, this.wire(socket, outward, inward));
    });
  }

  private wire(socket: number, outward: Ring, inward: Ring): VirtualInterface {
    const { loop, nic, listeners } = this;
    return new VirtualInterface({
      loop,
      nic,
      socket,
      outward,
      inward,
      waitsForHeartbeats: this.setup.waitsForHeartbeats,
      listenerAt: (port) => listeners.get(port),
    });
  }

  private ringsFile(from: string, to: string): string {
    return `${this.setup.folder}/${from}-${to}.rings`;
  }
}
