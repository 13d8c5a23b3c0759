import type { Host } from '../../topologies/hosts.ts';
import type { Loop } from '../io/loop.ts';
import { PacketSocket } from '../io/packet-socket.ts';
import type { Endpoint } from '../native/sockets.ts';
import { INJECT_DEVICE } from '../protocol/layout.ts';
import {
  acknowledgedBeyond,
  type Ends,
  filterFor,
  flowKey,
  flowKeyOf,
  isSyn,
  readdress,
  sequenceOf,
} from './frames.ts';
import { KernelFlows } from './kernel-flows.ts';

/** Another host, on the internal network. */
export interface NextHop {
  ip: number;
  /** The addresses that take a frame there. */
  macs: Buffer;
}

/** A connection that has left this host, or is leaving. */
export interface Flow extends Ends {
  firstSequence: number;
  /** What the client has acknowledged so far. */
  acknowledged: number;
  /** The connection's new host. Absent if that is this one. */
  nextHop: NextHop | undefined;
  /** While the connection is between kernels, its packets wait here. */
  held: Buffer[] | undefined;
  /** The kernel sends its packets on by itself. */
  isInKernel: boolean;
  /** Present while its new host may have taken it without a word. Hears whether each packet shows that it has. */
  onHeld: ((isAnswered: boolean) => void) | undefined;
  /** The client has begun another connection from the same port, so this one is over. */
  onReplaced(): void;
}

export interface ForwarderSetup {
  host: Host;
  services: Endpoint[];
  usesKernel: boolean;
  /** Whether the firewall lets the kernel have SYNs by itself. */
  kernelHasSyns: boolean;
  /** How many frames may wait in shared memory, from which they are read with no system call. 0 leaves them in the socket. */
  ringFrames: number;
  /** Whether anything depends on what clients acknowledge. If not, this process never sees what the kernel forwards. */
  followsAcks: boolean;
  onAcknowledged(bytes: number): void;
}

/**
 * Sends the packets of a connection that was handed off to its back-end, and the rest to the kernel. A firewall
 * rule keeps the kernel from seeing them first. With `usesKernel`, the rules sort the packets,
 * and this sees only those of a connection that is moving, and a SYN that replaces one.
 */
export class Forwarder {
  private readonly flows = new Map<number, Flow>();
  private readonly fromClients: PacketSocket;
  private readonly toBackends: PacketSocket;
  private readonly toKernel = new PacketSocket(INJECT_DEVICE);
  private readonly kernel: KernelFlows | undefined;
  /** Whether `toBackends` hears copies of what the kernel forwards. */
  private readonly hearsCopies: boolean;

  constructor(
    loop: Loop,
    private readonly setup: ForwarderSetup,
  ) {
    const { host, services, usesKernel, followsAcks, ringFrames } = setup;
    this.kernel = usesKernel ? new KernelFlows(loop) : undefined;
    this.hearsCopies = usesKernel && followsAcks;
    this.fromClients = new PacketSocket(usesKernel ? INJECT_DEVICE : host.external.device, {
      hearsShortFrames: true,
      ringFrames,
    });
    this.fromClients.listen(loop, (frame, length) => this.route(frame, length), filterFor(services));
    this.toBackends = new PacketSocket(host.internal!.device, {
      hearsOutgoing: this.hearsCopies,
      hearsShortFrames: true,
    });
    if (this.hearsCopies) this.toBackends.listen(loop, (frame) => this.onCopy(frame), filterFor(services));
  }

  get flowCount(): number {
    return this.flows.size;
  }

  get isBehind(): boolean {
    return this.fromClients.hasFrame;
  }

  drops(): number {
    return this.fromClients.drops() + this.toBackends.drops() + this.toKernel.drops();
  }

  /** No kernel sees another packet of it, until `forward` or `forget`. */
  hold(flow: Flow): void {
    const key = flowKey(flow);
    flow.held ??= [];
    if (flow.isInKernel) this.kernel!.stopForwarding(flow);
    else if (!this.flows.has(key)) this.kernel?.divert(flow);
    this.leaveKernel(flow);
    this.flows.set(key, flow);
  }

  /** Sends on what was held, and all that follows. */
  forward(flow: Flow): void {
    this.release(flow);
    if (!this.kernel || !flow.nextHop || !this.knows(flow)) return;
    this.kernel.forward(flow, flow.nextHop.ip);
    flow.isInKernel = true;
  }

  /** What was held, and all that follows, goes to the kernel again. */
  forget(flow: Flow): void {
    if (this.knows(flow)) {
      this.kernel?.forget(flow, flow.isInKernel);
      this.leaveKernel(flow);
      this.flows.delete(flowKey(flow));
    }
    this.release(flow);
  }

  private knows(flow: Flow): boolean {
    return this.flows.get(flowKey(flow)) === flow;
  }

  private release(flow: Flow): void {
    const { held } = flow;
    flow.held = undefined;
    if (held) for (const frame of held) this.route(frame, frame.length);
  }

  /** Its last ACKs count too. */
  private leaveKernel(flow: Flow): void {
    if (flow.isInKernel && this.hearsCopies) this.toBackends.catchUp();
    flow.isInKernel = false;
  }

  private route(frame: Buffer, length: number): void {
    const flow = this.flows.get(flowKeyOf(frame));
    if (flow === undefined)
      return this.setup.kernelHasSyns && isSyn(frame) ? undefined : this.inject(frame, length);
    flow.onHeld?.(acknowledgedBeyond(frame, flow.acknowledged) > 0);
    if (flow.held) return void flow.held.push(Buffer.from(frame.subarray(0, length)));

    if (isSyn(frame)) {
      if (sequenceOf(frame) === flow.firstSequence) return; // a late copy of the SYN that began this flow
      const syn = Buffer.from(frame.subarray(0, length)); // forgetting may read other frames
      this.forget(flow);
      flow.onReplaced();
      return this.inject(syn, length);
    }
    this.noteAck(flow, frame);
    if (flow.nextHop === undefined) return this.inject(frame, length);
    readdress(frame, flow.nextHop.macs);
    this.toBackends.send(frame, length);
  }

  private onCopy(frame: Buffer): void {
    const flow = this.flows.get(flowKeyOf(frame));
    if (flow?.isInKernel) this.noteAck(flow, frame);
  }

  private noteAck(flow: Flow, frame: Buffer): void {
    const bytes = acknowledgedBeyond(frame, flow.acknowledged);
    flow.acknowledged = (flow.acknowledged + bytes) >>> 0;
    if (flow.nextHop) this.setup.onAcknowledged(bytes);
  }

  private inject(frame: Buffer, length: number): void {
    // The client's next packet must not meet a rule of the connection that had this port before.
    this.kernel?.commit();
    this.toKernel.send(frame, length);
  }
}
