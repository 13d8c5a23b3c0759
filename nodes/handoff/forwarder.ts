import type { Host } from '../../topologies/hosts.ts';
import type { Loop } from '../io/loop.ts';
import { PacketSocket } from '../io/packet-socket.ts';
import type { Endpoint } from '../native/sockets.ts';
import { INJECT_DEVICE } from '../protocol/layout.ts';
import { acknowledgedBeyond, filterFor, flowKeyOf, isSyn, readdress, sequenceOf } from './frames.ts';

/** A connection that has left this host, or is leaving. */
export interface Flow {
  key: number;
  firstSequence: number;
  /** What the client has acknowledged so far. */
  acknowledged: number;
  /** The addresses that take a frame to the connection's new host. Absent if that is this one. */
  macs: Buffer | undefined;
  /** While the connection is between kernels, its packets wait here. */
  held?: Buffer[];
  /** The client has begun another connection from the same port, so this one is over. */
  onReplaced(): void;
}

/**
 * Sees every packet for the service before the kernel does; a firewall rule keeps the kernel from seeing
 * them itself. Those of a connection that was handed off go to its back-end, and the rest to the kernel.
 */
export class Forwarder {
  private readonly flows = new Map<number, Flow>();
  private readonly fromClients: PacketSocket;
  private readonly toBackends: PacketSocket;
  private readonly toKernel = new PacketSocket(INJECT_DEVICE);

  constructor(
    loop: Loop,
    host: Host,
    services: Endpoint[],
    private readonly onAcknowledged: (bytes: number) => void,
  ) {
    this.fromClients = new PacketSocket(host.external.device);
    this.toBackends = new PacketSocket(host.internal!.device);
    this.fromClients.listen(loop, (frame, length) => this.route(frame, length), filterFor(services));
  }

  get flowCount(): number {
    return this.flows.size;
  }

  drops(): number {
    return this.fromClients.drops() + this.toBackends.drops() + this.toKernel.drops();
  }

  hold(flow: Flow): void {
    flow.held ??= [];
    this.flows.set(flow.key, flow);
  }

  /** Sends on what was held, and all that follows. */
  forward(flow: Flow): void {
    const { held = [] } = flow;
    flow.held = undefined;
    for (const frame of held) this.route(frame, frame.length);
  }

  /** What was held, and all that follows, goes to the kernel again. */
  forget(flow: Flow): void {
    if (this.flows.get(flow.key) === flow) this.flows.delete(flow.key);
    this.forward(flow);
  }

  private route(frame: Buffer, length: number): void {
    const flow = this.flows.get(flowKeyOf(frame));
    if (flow === undefined) return this.toKernel.send(frame, length);
    if (flow.held) return void flow.held.push(Buffer.from(frame.subarray(0, length)));

    if (isSyn(frame)) {
      if (sequenceOf(frame) === flow.firstSequence) return; // a late copy of the SYN that began this flow
      this.forget(flow);
      flow.onReplaced();
      return this.toKernel.send(frame, length);
    }
    const newlyAcknowledged = acknowledgedBeyond(frame, flow.acknowledged);
    flow.acknowledged = (flow.acknowledged + newlyAcknowledged) >>> 0;
    if (flow.macs === undefined) return this.toKernel.send(frame, length);
    this.onAcknowledged(newlyAcknowledged);
    readdress(frame, flow.macs);
    this.toBackends.send(frame, length);
  }
}
