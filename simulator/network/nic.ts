import type { San } from '../../topologies/hardware/costs.ts';
import type { Task, Timeline } from '../../cluster/hardware/timeline.ts';
import { HEADER_BYTES, SEGMENT_BYTES } from '../../topologies/offload.ts';
import { heldBytesOf, type Link, msPerByteOf } from '../../topologies/topology.ts';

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

/** What has passed one way through a NIC, shaped or not. On Ethernet the bytes include every segment's headers. */
interface Meter {
  bytes: number;
  messages: number;
  bodyBytes: number;
}

/** A way through the network. */
export interface Route {
  /** The shaped wires that something must cross, in order. With none, it arrives at once. */
  readonly wires: readonly Wire[];
  readonly meters: readonly Meter[];
  readonly headerBytes: number;
}

/** For what crosses no NIC. */
export const NO_ROUTE: Route = { wires: [], meters: [], headerBytes: 0 };

let nicCount = 0;

/** A NIC, with the link to its switch. */
export class SimulatedNic {
  readonly sent: Meter = { bytes: 0, messages: 0, bodyBytes: 0 };
  readonly received: Meter = { bytes: 0, messages: 0, bodyBytes: 0 };
  private readonly number = nicCount++;
  /** By the other NIC's number. */
  private readonly routes: Route[] = [];

  private constructor(
    private readonly outward: Wire[],
    private readonly inward: Wire[],
    private readonly headerBytes = HEADER_BYTES,
  ) {}

  /** One that can be cut or reshaped has wires even while they are not shaped. */
  static onEthernet(link: Link | undefined, canChange: boolean): SimulatedNic {
    if (link === undefined && !canChange) return new SimulatedNic([], []);
    return new SimulatedNic([wireOf(shapeOf(link), 0, true)], [wireOf(shapeOf(link), 0, true)]);
  }

  static onSan({ nicMs, nicMsPerByte, latencyMs }: San): SimulatedNic {
    const wireWith = (delayMs: number): Wire =>
      wireOf({ msPerByte: nicMsPerByte, msPerSegment: 0, delayMs, heldBytes: Infinity }, nicMs, false);
    return new SimulatedNic([wireWith(latencyMs)], [wireWith(0)], 0);
  }

  to(other: SimulatedNic): Route {
    return this.routes[other.number] ?? this.addRouteTo(other);
  }

  get isCut(): boolean {
    return this.outward[0]?.waiting !== undefined;
  }

  /** How many packets wait for its link to be restored. */
  get stalledCount(): number {
    return (this.outward[0]?.waiting?.length ?? 0) + (this.inward[0]?.waiting?.length ?? 0);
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

  private addRouteTo(other: SimulatedNic): Route {
    const wires = [...this.outward, ...other.inward];
    const route = { wires, meters: [this.sent, other.received], headerBytes: this.headerBytes };
    return (this.routes[other.number] = route);
  }
}

type Shape = Pick<Wire, 'msPerByte' | 'msPerSegment' | 'delayMs' | 'heldBytes'>;

/** Field by field. Wires that are made by spreading have different layouts in V8, and are slow to read. */
function wireOf(
  { msPerByte, msPerSegment, delayMs, heldBytes }: Shape,
  msPerMessage: number,
  storesAndForwards: boolean,
): Wire {
  return {
    msPerByte,
    msPerSegment,
    msPerMessage,
    delayMs,
    heldBytes,
    storesAndForwards,
    freeAtMs: 0,
    waiting: undefined,
  };
}

function shapeOf(link: Link | undefined): Shape {
  const msPerByte = msPerByteOf(link);
  return {
    msPerByte,
    msPerSegment: HEADER_BYTES * msPerByte,
    delayMs: link?.delayMs ?? 0,
    heldBytes: link?.bitsPerSecond ? heldBytesOf(link) : Infinity,
  };
}

/** Both must be on Ethernet. */
export function join(first: Route, second: Route): Route {
  return {
    wires: [...first.wires, ...second.wires],
    meters: [...first.meters, ...second.meters],
    headerBytes: HEADER_BYTES,
  };
}

/** Whether what is sent on it arrives at once. A sender may then call `meter` and go on, which is quicker than `send`. */
export function isInstant(route: Route): boolean {
  return route.wires.length === 0;
}

/** How many packets carry so many bytes. With no bytes it is one, such as an ACK. */
export function packetsFor(bytes: number): number {
  return bytes <= SEGMENT_BYTES ? 1 : Math.ceil(bytes / SEGMENT_BYTES);
}

/**
 * Runs `then` when the last of the bytes has arrived. With no bytes, it is one packet such as an ACK. A full queue
 * drops it only if there is an `ifDropped`, which runs when a packet just behind it would have arrived.
 */
export function send(timeline: Timeline, route: Route, bytes: number, then: Task, ifDropped?: Task): void {
  sendPackets(timeline, route, bytes, packetsFor(bytes), then, ifDropped);
}

const NOTHING: Task = { run() {} };

/** Packets with no data, such as ACKs or a FIN, that nothing waits for. They only take their turn on the wires. */
export function sendAcks(timeline: Timeline, route: Route, packets = 1): void {
  if (packets <= 0) return;
  if (isInstant(route)) meter(route, 0, packets);
  else sendPackets(timeline, route, 0, packets, NOTHING);
}

/** Runs `then` when the first of some ACKs has arrived. With none, the news goes with other data and takes no room. */
export function acknowledge(timeline: Timeline, route: Route, packets: number, then: Task): void {
  sendPackets(timeline, route, 0, Math.min(1, packets), then);
  sendAcks(timeline, route, packets - 1);
}

function sendPackets(
  timeline: Timeline,
  route: Route,
  bytes: number,
  packets: number,
  then: Task,
  ifDropped?: Task,
): void {
  if (!isInstant(route)) return new Train(timeline, route, bytes, packets, then, ifDropped).run();
  meter(route, bytes, packets);
  then.run();
}

/** Counts packets that have arrived, at each NIC on their way. */
export function meter({ meters, headerBytes }: Route, bytes: number, packets = packetsFor(bytes)): void {
  for (let at = 0; at < meters.length; at++) {
    meters[at].bytes += bytes + packets * headerBytes;
    meters[at].messages++;
  }
}

export function countBody(from: SimulatedNic, to: SimulatedNic, bytes: number): void {
  from.sent.bodyBytes += bytes;
  to.received.bodyBytes += bytes;
}

/** What a host reports. A cluster with no links sends no packets, so it has only the bodies of replies. */
export function bytesOf({ bytes, bodyBytes }: Meter, hasLinks: boolean): number {
  return hasLinks ? bytes : bodyBytes;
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
    private readonly packets: number,
    private readonly then: Task,
    private readonly ifDropped: Task | undefined,
  ) {}

  /** The first packet has reached a wire, or the last has arrived. */
  run(): void {
    const { timeline, route, bytes, packets } = this;
    if (this.crossed === route.wires.length) {
      meter(route, bytes, packets);
      return this.then.run();
    }
    const wire = route.wires[this.crossed];
    if (wire.waiting) return void wire.waiting.push(this);
    this.crossed++;
    const startMs = Math.max(timeline.nowMs, wire.freeAtMs);
    const endMs = startMs + wire.msPerMessage + packets * wire.msPerSegment + bytes * wire.msPerByte;
    const isFull = startMs > timeline.nowMs && endMs - timeline.nowMs > wire.heldBytes * wire.msPerByte;
    if (isFull && this.ifDropped) this.isDropped = true;
    if (!this.isDropped) wire.freeAtMs = endMs;

    const firstPacketMs = packetMs(wire, Math.min(bytes, SEGMENT_BYTES));
    const lastPacketMs = packetMs(wire, Math.max(0, bytes - (packets - 1) * SEGMENT_BYTES));
    this.lastArrivesMs =
      Math.max(Math.max(this.lastArrivesMs, startMs) + lastPacketMs, wire.freeAtMs) + wire.delayMs;
    if (this.crossed < route.wires.length) timeline.at(startMs + firstPacketMs + wire.delayMs, this);
    else timeline.at(this.lastArrivesMs, this.isDropped ? this.ifDropped! : this);
  }
}

/** How long a wire holds a packet back once it has begun to send it. */
function packetMs(wire: Wire, bytes: number): number {
  return wire.storesAndForwards ? wire.msPerSegment + bytes * wire.msPerByte : 0;
}
