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

  static onEthernet(link: Link | undefined): Port {
    if (link === undefined) return new Port([], []);
    const msPerByte = msPerByteOf(link);
    const wire = {
      msPerByte,
      msPerSegment: HEADER_BYTES * msPerByte,
      msPerMessage: 0,
      delayMs: link.delayMs,
      freeAtMs: 0,
    };
    return new Port([wire], [{ ...wire }]);
  }

  static onSan({ nicMs, nicMsPerByte, latencyMs }: San): Port {
    const wire = {
      msPerByte: nicMsPerByte,
      msPerSegment: 0,
      msPerMessage: nicMs,
      delayMs: latencyMs,
      freeAtMs: 0,
    };
    return new Port([wire], [{ ...wire, delayMs: 0 }]);
  }

  to(other: Port): Route {
    return join(this.outward, other.inward);
  }
}

export function join(first: Route, second: Route): Route {
  return first.length === 0 ? second : second.length === 0 ? first : [...first, ...second];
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
    const wire = route[this.crossed++];
    const startMs = Math.max(timeline.nowMs, wire.freeAtMs);
    const segments = Math.max(1, Math.ceil(this.bytes / SEGMENT_BYTES));
    wire.freeAtMs = startMs + wire.msPerMessage + segments * wire.msPerSegment + this.bytes * wire.msPerByte;
    this.lastArrivesMs = Math.max(this.lastArrivesMs, wire.freeAtMs) + wire.delayMs;
    if (this.crossed < route.length) timeline.at(startMs + wire.delayMs, this);
    else timeline.at(this.lastArrivesMs, this.then);
  }
}
