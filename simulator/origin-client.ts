import type { Document } from '../cluster/caches/surroundings.ts';
import type { Task } from '../cluster/hardware/timeline.ts';
import { ORIGIN_NAME } from '../topologies/hosts.ts';
import { servers } from '../topologies/parts/servers.ts';
import type { World } from './host.ts';
import { AckCounter, acknowledgeAll } from './network/acks.ts';
import { FIRST_WINDOW_BYTES, Flow, LARGEST_WINDOW_BYTES } from './network/flow.ts';
import { connect } from './network/handshake.ts';
import { REQUEST_BYTES } from './network/http-sizes.ts';
import { countBody, send, type SimulatedNic } from './network/nic.ts';

/** One cache's persistent connections to the origin. */
export class OriginClient {
  /** The congestion windows of those that are idle. Each stays as wide as its largest document has made it. */
  readonly idleWindows: number[] = [];
  readonly headBytes: number;

  constructor(
    readonly world: World,
    readonly nic: SimulatedNic,
  ) {
    this.headBytes = servers[world.job.topology.backends[0].server].replyHeadBytes;
  }

  /** On an idle connection, or else on a new one. */
  fetch(document: Document, then: (document: Document) => void): void {
    const { timeline, hosts } = this.world;
    const origin = hosts.get(ORIGIN_NAME)!.external;
    const isOpen = this.idleWindows.length > 0;
    const windowBytes = isOpen ? this.idleWindows.pop()! : FIRST_WINDOW_BYTES;
    const download = new Download(this, origin, windowBytes, document, then);
    if (isOpen) send(timeline, this.nic.to(origin), REQUEST_BYTES.toServer, download);
    else connect(timeline, this.nic, origin, REQUEST_BYTES.toServer, download);
  }
}

class Download implements Task {
  private isAnswered = false;

  constructor(
    private readonly client: OriginClient,
    private readonly origin: SimulatedNic,
    private readonly windowBytes: number,
    private readonly document: Document,
    private readonly then: (document: Document) => void,
  ) {}

  /** The request has got to the origin, or a reply that fits in the window has got back. */
  run(): void {
    const { world, nic, headBytes } = this.client;
    const { sizeBytes } = this.document;
    if (this.isAnswered) {
      acknowledgeAll(world, nic.to(this.origin), headBytes + sizeBytes);
      return this.finish();
    }
    this.isAnswered = true;
    if (sizeBytes > this.windowBytes) this.sendInPieces();
    else send(world.timeline, this.origin.to(nic), headBytes + sizeBytes, this);
  }

  private sendInPieces(): void {
    const { world, nic, headBytes } = this.client;
    let leftBytes = this.document.sizeBytes;
    const flow = new Flow({
      timeline: world.timeline,
      route: this.origin.to(nic),
      ackRoute: nic.to(this.origin),
      acks: new AckCounter(world.segmentsAtOnce),
      windowBytes: this.windowBytes,
      onArrival: (bytes) => {
        if ((leftBytes -= bytes) === 0) this.finish();
      },
    });
    flow.writeHead(headBytes);
    flow.write(leftBytes);
  }

  private finish(): void {
    const { nic, idleWindows } = this.client;
    const { sizeBytes } = this.document;
    countBody(this.origin, nic, sizeBytes);
    idleWindows.push(Math.min(LARGEST_WINDOW_BYTES, Math.max(this.windowBytes, sizeBytes)));
    this.then(this.document);
  }
}
