import { exponential, randomAt, streamOf } from '../../common/random.ts';
import type { Host } from '../../topologies/hosts.ts';
import type { Topology } from '../../topologies/topology.ts';

/** When one client host's connections arrive, in a Poisson process. */
export class Arrivals {
  nextMs: number;
  /** How many gaps have been drawn. With the wait for the next arrival, it is all that another engine needs to go on. */
  private drawn = 0;
  private readonly random: () => number;
  private readonly requestGapMs: number;

  /** `states` has each host's `stateAt`, if the arrivals go on from a simulated warm-up. */
  constructor({ seed, clients, workload }: Topology, host: Host, startMs: number, states: number[] = []) {
    const stream = streamOf(seed, `arrivals at ${host.name}`);
    this.random = () => randomAt(stream, this.drawn++);
    this.requestGapMs = (1000 * clients.count) / workload!.requestsPerSecond!;
    this.nextMs = startMs;
    if (states.length === 0) this.advance(1);
    else {
      this.drawn = states[2 * host.index];
      this.nextMs += states[2 * host.index + 1];
    }
  }

  /** A longer connection is followed by a longer gap, so that the rate holds for any part of a log. */
  advance(requests: number): void {
    this.nextMs += exponential(this.random, requests * this.requestGapMs);
  }

  stateAt(nowMs: number): [drawn: number, waitMs: number] {
    return [this.drawn, this.nextMs - nowMs];
  }
}
