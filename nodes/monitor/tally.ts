import type { Oddities } from '../../cluster/counters/monitoring.ts';
import { endpointName } from './addresses.ts';
import type { Address } from './packets/ip.ts';
import type { Series } from './series.ts';
import { Signs } from './diagnosis/signs.ts';

/** A server on any other port is known by the first HTTP that it is seen to speak. */
const WEB_PORTS = [80, 443, 8080];
export const MOST_SERVERS = 1000;

type Endpoint = { address: Address; port: number };

/** What all connections add to. */
export class Tally {
  /** From the start of the capture. */
  nowMs = 0;
  readonly counts = { packets: 0, connections: 0, requests: 0, responses: 0, timeouts: 0 };
  readonly statuses: Record<string, number> = {};
  readonly oddities: Oddities = {
    notTcp: 0,
    damaged: 0,
    fragments: 0,
    truncated: 0,
    retransmitted: 0,
    reordered: 0,
    backInTime: 0,
    gaps: 0,
    midStream: 0,
    oneSided: 0,
    notHttp: 0,
  };
  readonly servers: Signs[] = [];
  hasUnjudgedServers = false;
  /** Packets that had already been seen on another path, such as inside a tunnel. */
  copies = 0;
  /** Servers whose address was seen in more than one virtual network. */
  readonly inSeveralNetworks = new Set<Signs>();
  private readonly networks = new Map<Signs, number>();
  private readonly byAddress = new Map<Address, Map<number, Signs>>();

  constructor(
    readonly series: Series,
    readonly timeoutMs: number,
    /** True if every connection that gets this far is to a server that the user has named. */
    private readonly areAllWeb: boolean,
  ) {}

  isWebServer({ address, port }: Endpoint): boolean {
    return this.areAllWeb || WEB_PORTS.includes(port) || this.byAddress.get(address)?.has(port) === true;
  }

  /** Undefined if there are too many servers to judge this one. */
  signsOf({ address, port }: Endpoint): Signs | undefined {
    const known = this.byAddress.get(address)?.get(port);
    if (known) return known;
    if (this.servers.length === MOST_SERVERS) return void (this.hasUnjudgedServers = true);
    const signs = new Signs(endpointName(address, port), this.nowMs);
    this.byAddress.set(address, (this.byAddress.get(address) ?? new Map()).set(port, signs));
    this.servers.push(signs);
    return signs;
  }

  onNetwork(server: Signs, network: number): void {
    if ((this.networks.get(server) ?? network) !== network) this.inSeveralNetworks.add(server);
    this.networks.set(server, network);
  }

  onRequest(): void {
    this.counts.requests++;
    this.series.step.requests++;
  }

  onResponse(status: string): void {
    this.counts.responses++;
    this.series.step.responses++;
    this.statuses[status] = (this.statuses[status] ?? 0) + 1;
  }

  onTimeout(): void {
    this.counts.timeouts++;
    this.series.step.timeouts++;
  }
}
