import type { Nic } from '../../topologies/hosts.ts';
import type { NodeProcess } from '../node-process.ts';
import type { Sandbox } from '../runtimes/runtime.ts';

/**
 * What gives a link its queue, rate, delay, jitter and loss. It sits in the middle of the cable, so a host learns of
 * a full queue only as it would on a real network: from packets that come late, or never.
 */
export interface Shaper {
  /** As the results give it. */
  name: string;
  isAvailable(sandbox: Sandbox): Promise<boolean>;
  /** Starts to carry frames between the `shaperEnds` of each NIC's cable, as its `link` says. */
  insert(site: ShaperSite, nics: Nic[]): Promise<void>;
  /** Gives a cable that it carries the NIC's new `link`. Frames that wait in the queue stay there. */
  reshape(site: ShaperSite, nic: Nic): Promise<void>;
}

/** What a shaper needs of the cluster that it works in. */
export interface ShaperSite {
  sandbox: Sandbox;
  slowdown: number;
  /** The delay line's program. The first call starts it. */
  delayLine(): Promise<NodeProcess>;
}
