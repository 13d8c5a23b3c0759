import type { San } from '../hardware/costs.ts';
import type { Task, Timeline } from '../hardware/timeline.ts';
import { type Link, msPerByteOf } from '../topologies/topology.ts';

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
  freeAtMs: number;
  /** While it is cut: what TCP would send again once it is restored. */
  waiting: Task[] | undefined;
}

/** The shaped wires that something must cross, in order. With none, it arrives at once. */
export type Route = readonly Wire[];

/** A NIC, with the link to its switch. */
export class Port {
  /** Of reply bodies. */
  sentBytes = 0;
  receivedBytes = 0;

  private constructor(
    readonly outward: Route,
    readonly inward: Route,
  ) {}

  /** One that can be cut or reshaped has wires even while they are not shaped. */
  static onEthernet(link: Link | undefined, canChange: boolean): Port {
    if (link === undefined && !canChange) return new Port([], []);
    const wire = { ...shapeOf(link), msPerMessage: 0, freeAtMs: 0, waiting: undefined };
    return new Port([wire], [{ ...wire }]);
  }

  static onSan({ nicMs, nicMsPerByte, latencyMs }: San): Port {
    const wire = {
      msPerByte: nicMsPerByte,
      msPerSegment: 0,
      msPerMessage: nicMs,
      delayMs: latencyMs,
      freeAtMs: 0,
      waiting: undefined,
    };
    return new Port([wire], [{ ...wire, delayMs: 0 }]);
  }

  to(other: Port): Route {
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

function shapeOf(link: Link | undefined): Pick<Wire, 'msPerByte' | 'msPerSegment' | 'delayMs'> {
  const msPerByte = msPerByteOf(link);
  return { msPerByte, msPerSegment: HEADER_BYTES * msPerByte, delayMs: link?.delayMs ?? 0 };
}

export function join(first: Route, second: Route): Route {
  return first.length === 0 ? second : second.length === 0 ? first : [...first, ...second];
}

/** The way of a new connection's first request: the SYN, the SYN-ACK and then the request. */
export function afterHandshake(from: Port, to: Port): Route {
  const there = from.to(to);
  return [...there, ...to.to(from), ...there];
}

/** Runs `then` when the last of the bytes has arrived. With no bytes, it is one packet such as an ACK. */
export function send(timeline: Timeline, route: Route, bytes: number, then: Task): void {
  if (route.length === 0) then.run();
  else new Train(timeline, route, bytes, then).run();
}

/** Packets that travel together. The first may be on the next wire before the last has left this one. */
class Train implements Task {
  private crossed = 0;
  private lastArrivesMs = 0;

  constructor(
    private readonly timeline: Timeline,
    private readonly route: Route,
    private readonly bytes: number,
    private readonly then: Task,
  ) {}

  /** The first packet has reached a wire. */
  run(): void {
    const { timeline, route } = this;
    const wire = route[this.crossed];
    if (wire.waiting) return void wire.waiting.push(this);
    this.crossed++;
    const startMs = Math.max(timeline.nowMs, wire.freeAtMs);
    const segments = Math.max(1, Math.ceil(this.bytes / SEGMENT_BYTES));
    wire.freeAtMs = startMs + wire.msPerMessage + segments * wire.msPerSegment + this.bytes * wire.msPerByte;
    this.lastArrivesMs = Math.max(this.lastArrivesMs, wire.freeAtMs) + wire.delayMs;
    if (this.crossed < route.length) timeline.at(startMs + wire.delayMs, this);
    else timeline.at(this.lastArrivesMs, this.then);
  }
}

export function count(from: Port, to: Port, bytes: number): void {
  from.sentBytes += bytes;
  to.receivedBytes += bytes;
}
