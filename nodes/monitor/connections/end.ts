import type { Address } from '../packets/ip.ts';

/** One end of a connection. */
export class End {
  packets = 0;
  /** The highest sequence number of the other end that it has acknowledged. */
  acknowledged: number | undefined = undefined;
  /** The sequence number of its FIN. */
  finAt: number | undefined = undefined;
  /** Those that it sent before the connection was known to be a web server's. */
  uncountedBytes = 0;
  /** Of its latest segment. */
  sequence = 0;
  path = 0;

  constructor(
    readonly address: Address,
    readonly port: number,
  ) {}

  get hasSent(): boolean {
    return this.packets > 0;
  }

  isAt(address: Address, port: number): boolean {
    return this.port === port && this.address === address;
  }
}
