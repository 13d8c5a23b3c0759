import type { Task, Timeline } from '../hardware/timeline.ts';
import type { Link } from '../topologies/topology.ts';

/** A full Ethernet frame carries this much of a TCP stream, behind this many bytes of headers. */
export const SEGMENT_BYTES = 1448;
const HEADER_BYTES = 66;

/** One direction of a link: first come, first served at its rate, and then its delay. */
interface Wire {
  msPerByte: number;
  delayMs: number;
  freeAtMs: number;
}

/** The shaped wires that something must cross, in order. With none, it arrives at once. */
export type Route = readonly Wire[];

/** A NIC, with the link to its switch. */
export class Port {
  readonly outward: Route;
  readonly inward: Route;
  /** Of reply bodies. */
  sentBytes = 0;
  receivedBytes = 0;

  constructor(link: Link | undefined) {
    this.outward = wiresOf(link);
    this.inward = wiresOf(link);
  }

  to(other: Port): Route {
    return join(this.outward, other.inward);
  }
}

function wiresOf(link: Link | undefined): Route {
  if (link === undefined) return [];
  return [{ msPerByte: 8000 / (link.bitsPerSecond ?? Infinity), delayMs: link.delayMs, freeAtMs: 0 }];
}

export function join(first: Route, second: Route): Route {
  return first.length === 0 ? second : second.length === 0 ? first : [...first, ...second];
}

/** Runs `then` when the last of the bytes has arrived. With no bytes, it is one packet such as an ACK. */
export function send(timeline: Timeline, route: Route, bytes: number, then: Task): void {
  if (route.length === 0) then.run();
  else
    new Train(
      timeline,
      route,
      bytes + HEADER_BYTES * Math.max(1, Math.ceil(bytes / SEGMENT_BYTES)),
      then,
    ).run();
}

/** Packets that travel together. The first may be on the next wire before the last has left this one. */
class Train implements Task {
  private crossed = 0;
  private lastArrivesMs = 0;

  constructor(
    private readonly timeline: Timeline,
    private readonly route: Route,
    private readonly frameBytes: number,
    private readonly then: Task,
  ) {}

  /** The first packet has reached a wire. */
  run(): void {
    const { timeline, route } = this;
    const wire = route[this.crossed++];
    const startMs = Math.max(timeline.nowMs, wire.freeAtMs);
    wire.freeAtMs = startMs + this.frameBytes * wire.msPerByte;
    this.lastArrivesMs = Math.max(this.lastArrivesMs, wire.freeAtMs) + wire.delayMs;
    if (this.crossed < route.length) timeline.at(startMs + wire.delayMs, this);
    else timeline.at(this.lastArrivesMs, this.then);
  }
}
