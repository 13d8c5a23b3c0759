import type { Link } from '../../topologies/topology.ts';
import type { Sandbox } from '../runtimes/runtime.ts';

/** A way to give links delay, jitter and loss. The rate and the queue are always tbf's. */
export interface Shaper {
  name: string;
  /** True if the delay-line program must carry the frames of each impaired link. */
  needsDelayLine: boolean;
  isAvailable(sandbox: Sandbox): Promise<boolean>;
  /**
   * The `tc` commands that shape what leaves a device, at first or anew. `shapes` are all that the link will ever be.
   * Each of them gets the same kinds of queue, so that a change keeps the packets that wait.
   */
  commands(device: string, link: Link, slowdown: number, shapes: Link[]): string[];
}
