import type { San } from '../../topologies/hardware/costs.ts';
import type { Task, Timeline } from '../../cluster/hardware/timeline.ts';
import { heldBytesOf, type Link, msPerByteOf } from '../../topologies/topology.ts';

/** A full Ethernet frame carries this much of a TCP stream, behind this many bytes of headers. */
export const SEGMENT_BYTES = 1448;
export const HEADER_BYTES = 66;

/** One direction of a link: first come, first served at its rate, and then its delay. */
interface Wire {
  msPerByte: number;
  /** What each segment's headers add, and what each message does. */
  msPerSegment: number;
  msPerMessage: number;
  delayMs: number;
  /** What fits in its queue, with the packet that it is sending. */
  heldBytes: number;
  /** Ethernet passes a packet on only when all of it has arrived. */
  storesAndForwards: boolean;
  freeAtMs: number;
  /** While it is cut: what TCP would send again once it is restored. */
  waiting: Task[] | undefined;
}

/** The shaped wires that something must cross, in order. With none, it arrives at once. */
export type Route = readonly Wire[];

/** A NIC, with the link to its switch. */
export class SimulatedNic {
  /** Of reply bodies. */
  sentBytes = 0;
  receivedBytes = 0;

  private constructor(
    readonly outward: Route,
    readonly inward: Route,
  ) {}

  /** One that can be cut or reshaped has wires even while they are not shaped. */
  static onEthernet(link: Link | undefined, canChange: boolean): SimulatedNic {
    if (link === undefined && !canChange) return new SimulatedNic([], []);
    const wire = {
      ...shapeOf(link),
      msPerMessage: 0,
      storesAndForwards: true,
      freeAtMs: 0,
      waiting: undefined,
    };
    return new SimulatedNic([wire], [{ ...wire }]);
  }

  static onSan({ nicMs, nicMsPerByte, latencyMs }: San): SimulatedNic {
    const wire = {
      msPerByte: nicMsPerByte,
      msPerSegment: 0,
      msPerMessage: nicMs,
      delayMs: latencyMs,
      heldBytes: Infinity,
      storesAndForwards: false,
      freeAtMs: 0,
      waiting: undefined,
    };
    return new SimulatedNic([wire], [{ ...wire, delayMs: 0 }]);
  }

  to(other: SimulatedNic): Route {
    return join(this.outward, other.inward);
  }

  get isCut(): boolean {
    return this.outward[0]?.waiting !== undefined;
  }

  setCut(isCut: boolean): void {
    if (isCut === this.isCut) return;
    for (const wire of [...this.outward, ...this.inward]) {
      const { waiting = [] } = wire;
      wire.waiting = isCut ? [] : undefined;
      for (const train of waiting) train.run();
    }
  }

  reshape(link: Link): void {
    for (const wire of [...this.outward, ...this.inward]) Object.assign(wire, shapeOf(link));
  }
}

function shapeOf(link: Link | undefined): Pick<Wire, 'msPerByte' | 'msPerSegment' | 'delayMs' | 'heldBytes'> {
  const msPerByte = msPerByteOf(link);
  return {
    msPerByte,
    msPerSegment: HEADER_BYTES * msPerByte,
    delayMs: link?.delayMs ?? 0,
    heldBytes: link?.bitsPerSecond ? heldBytesOf(link) : Infinity,
  };
}

export function join(first: Route, second: Route): Route {
  return first.length === 0 ? second : second.length === 0 ? first : [...first, ...second];
}

/**
 * Runs `then` when the last of the bytes has arrived. With no bytes, it is one packet such as an ACK. A full queue
 * drops it only if there is an `ifDropped`, which runs when a packet just behind it would have arrived.
 */
export function send(timeline: Timeline, route: Route, bytes: number, then: Task, ifDropped?: Task): void {
  if (route.length === 0) then.run();
  else new Train(timeline, route, bytes, then, ifDropped).run();
}

const NOTHING: Task = { run() {} };

/** A packet with no data, such as an ACK or a FIN, that nothing waits for. It only takes its turn on the wires. */
export function sendAck(timeline: Timeline, route: Route): void {
  send(timeline, route, 0, NOTHING);
}

/** Packets that travel together. The first may be on the next wire before the last has left this one. */
class Train implements Task {
  private crossed = 0;
  private lastArrivesMs = 0;
  private isDropped = false;

  constructor(
    private readonly timeline: Timeline,
    private readonly route: Route,
    private readonly bytes: number,
    private readonly then: Task,
    private readonly ifDropped: Task | undefined,
  ) {}

  /** The first packet has reached a wire. */
  run(): void {
    const { timeline, route, bytes } = this;
    const wire = route[this.crossed];
    if (wire.waiting) return void wire.waiting.push(this);
    this.crossed++;
    const startMs = Math.max(timeline.nowMs, wire.freeAtMs);
    const segments = Math.max(1, Math.ceil(bytes / SEGMENT_BYTES));
    const endMs = startMs + wire.msPerMessage + segments * wire.msPerSegment + bytes * wire.msPerByte;
    const isFull = startMs > timeline.nowMs && endMs - timeline.nowMs > wire.heldBytes * wire.msPerByte;
    if (isFull && this.ifDropped) this.isDropped = true;
    if (!this.isDropped) wire.freeAtMs = endMs;

    const firstPacketMs = packetMs(wire, Math.min(bytes, SEGMENT_BYTES));
    const lastPacketMs = packetMs(wire, bytes - (segments - 1) * SEGMENT_BYTES);
    this.lastArrivesMs =
      Math.max(Math.max(this.lastArrivesMs, startMs) + lastPacketMs, wire.freeAtMs) + wire.delayMs;
    if (this.crossed < route.length) timeline.at(startMs + firstPacketMs + wire.delayMs, this);
    else timeline.at(this.lastArrivesMs, this.isDropped ? this.ifDropped! : this.then);
  }
}

/** How long a wire holds a packet back once it has begun to send it. */
function packetMs(wire: Wire, bytes: number): number {
  return wire.storesAndForwards ? wire.msPerSegment + bytes * wire.msPerByte : 0;
}

export function count(from: SimulatedNic, to: SimulatedNic, bytes: number): void {
  from.sentBytes += bytes;
  to.receivedBytes += bytes;
}
