import { remainder } from '../../common/numbers.ts';
import { hashPair, randomAt, streamOf } from '../../common/random.ts';
import type { Timeline } from '../hardware/timeline.ts';
import { virtualNameOf } from '../../policies/distribution/caches.ts';
import { backendsOf, cooperationOf, type Topology } from '../../topologies/topology.ts';
import { clientAt, targetAt, type Workload } from '../../traces/workload.ts';
import type { Addressees } from '../clients/addressees.ts';
import type { VirtualName } from './name-server.ts';
import { Outages } from './outages.ts';

/** How long a client waits for DNS. It then uses the last answer, or else its own cache. */
const LOOK_UP_LIMIT_MS = 1000;

/** Asks DNS. It may never call back. */
export type LookUp = (name: VirtualName, then: (nodes: number[]) => void) => void;

interface Answer {
  nodes: number[];
  expiresMs: number;
  /** Present while DNS is being asked. */
  waiting?: (() => void)[];
}

/** Which cache a client asks, as its PAC script would say: its own or the one that DNS names, and then each next one. */
export class ProxyList {
  unansweredQueries = 0;
  private readonly regions: (string | undefined)[];
  private readonly stream: number;
  private readonly outages: Outages;
  private readonly isByDns: boolean;
  /** By region, and then by number. */
  private readonly answers = new Map<string | undefined, Answer[]>();

  constructor(
    private readonly setup: { topology: Topology; timeline: Timeline; workload: Workload },
    private readonly addressees: Addressees,
    private readonly lookUp: LookUp,
  ) {
    const { topology } = setup;
    this.regions = backendsOf(topology).map(({ region }) => region);
    this.stream = streamOf(topology.seed, 'local caches');
    this.outages = new Outages(topology);
    this.isByDns = cooperationOf(topology) === 'dns';
    for (const region of this.regions) this.answers.set(region, []);
  }

  /** The local cache of the client that makes a request. */
  homeOf(request: number): number {
    const { workload } = this.setup;
    const client = clientAt(workload, request) ?? request;
    return remainder(hashPair(this.stream, client), this.regions.length);
  }

  choose(request: number, then: (node: number) => void): void {
    const home = this.homeOf(request);
    if (this.isByDns) this.chooseByDns(request, home, then);
    else then(this.firstUsableFrom(home, request));
  }

  private chooseByDns(request: number, home: number, then: (node: number) => void): void {
    const { topology, workload } = this.setup;
    const number = virtualNameOf(targetAt(workload, request), topology.policy.options.names);
    this.resolve({ number, region: this.regions[home] }, (nodes) => {
      const named = nodes[Math.floor(nodes.length * randomAt(~this.stream, request))];
      then(this.firstUsableFrom(named ?? home, request));
    });
  }

  private firstUsableFrom(first: number, request: number): number {
    const { length } = this.regions;
    const down = this.outages.downAt(request);
    for (let step = 0; step < length; step++) {
      const node = (first + step) % length;
      if (!down.includes(node) && this.addressees.tryNode(node, this.setup.timeline.nowMs)) return node;
    }
    return first;
  }

  private resolve(name: VirtualName, then: (nodes: number[]) => void): void {
    const { timeline, topology } = this.setup;
    const answer = (this.answers.get(name.region)![name.number] ??= { nodes: [], expiresMs: -Infinity });
    if (timeline.nowMs < answer.expiresMs) return then(answer.nodes);
    if (answer.waiting) return void answer.waiting.push(() => then(answer.nodes));

    const waiting = (answer.waiting = [(): void => then(answer.nodes)]);
    const settle = (nodes: number[] | undefined): void => {
      if (answer.waiting !== waiting) return;
      if (nodes === undefined) this.unansweredQueries++;
      answer.nodes = nodes ?? answer.nodes;
      answer.expiresMs = timeline.nowMs + topology.policy.options.ttl;
      answer.waiting = undefined;
      for (const waiter of waiting) waiter();
    };
    this.lookUp(name, settle);
    if (answer.waiting === waiting)
      timeline.at(timeline.nowMs + LOOK_UP_LIMIT_MS, { run: () => settle(undefined) });
  }
}
