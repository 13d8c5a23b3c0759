import { KB } from '../common/numbers.ts';
import { type Costs, cpuCostFactor, type CpuSpeed } from './costs.ts';
import { Resource } from './resource.ts';
import type { Task, Timeline } from './timeline.ts';

/**
 * A client of 1998 acknowledges every second full segment (LARD paper, section 5). Today's kernels send far
 * fewer ACKs, and how many depends on the host, so the cost follows the bytes acknowledged instead.
 */
const BYTES_PER_ACK = 2 * 1460;

/** Relay stops reading a reply while this much of it waits to be passed on, so a slow reader costs no memory. */
export const RELAY_WINDOW_BYTES = 256 * KB;

/** The front-end's CPU, with the costs of section 6.2 of the LARD paper. */
export class FrontendMachine {
  readonly cpu: Resource;
  private readonly factor: number;

  constructor(
    timeline: Timeline,
    private readonly costs: Costs,
    speed: CpuSpeed,
  ) {
    this.cpu = new Resource(timeline);
    this.factor = cpuCostFactor(speed);
  }

  accept(then: Task): void {
    this.work(this.costs.frontendConnectionMs, then);
  }

  /** Receiving a piece of a reply from a back-end, and sending it to the client. */
  relay(bytes: number, then: Task): void {
    this.work(bytes * (this.costs.receiveMsPerByte + this.costs.transmitMsPerByte), then);
  }

  /** The paper forwards ACKs in the interrupt handler, so they take CPU time but never wait for it. */
  forwardAcks(acknowledgedBytes: number): void {
    this.cpu.charge((acknowledgedBytes / BYTES_PER_ACK) * this.costs.forwardAckMs * this.factor);
  }

  private work(costMs: number, then: Task): void {
    if (this.factor === 0) then.run();
    else this.cpu.use(costMs * this.factor, then);
  }
}
