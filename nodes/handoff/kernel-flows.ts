import { RunError } from '../../common/errors.ts';
import { formatNumber } from '../../common/numbers.ts';
import { type Loop, READABLE } from '../io/loop.ts';
import { nameOf, NetfilterSets } from '../native/nftables.ts';
import { Firewall, MOST_KERNEL_FLOWS } from '../protocol/layout.ts';
import type { Ends } from './frames.ts';

const DIVERTED = nameOf(Firewall.diverted);
const FORWARDED = nameOf(Firewall.forwarded);

/**
 * `forwarder: kernel`: tells the rules in emulator/network/service.ts about each connection that leaves. The kernel takes
 * the packets of all others as usual, gives those of a diverted one to the forwarder, and sends those of a forwarded one on.
 */
export class KernelFlows {
  private readonly sets = new NetfilterSets(Firewall.table);
  /** A key's fields are padded to four bytes each. */
  private readonly key = Buffer.alloc(12);
  private readonly value = Buffer.alloc(4);
  private count = 0;
  private readonly commitAll = (): void => this.commit();

  constructor(private readonly loop: Loop) {
    loop.watch(this.sets.fd, READABLE, () => this.sets.check());
    // A crash leaves them.
    this.sets.delete(FORWARDED);
    this.sets.delete(DIVERTED);
    this.commit();
  }

  /** At once, since a frozen socket would drop the next packet. */
  divert(ends: Ends): void {
    if (++this.count > MOST_KERNEL_FLOWS)
      throw new RunError(
        `frontend.forwarder: kernel has room for ${formatNumber(MOST_KERNEL_FLOWS)} connections at once. Lower the load, or use userspace.`,
      );
    this.sets.add(DIVERTED, this.keyOf(ends));
    this.commit();
  }

  /** Diverts a forwarded one again, at once. */
  stopForwarding(ends: Ends): void {
    this.sets.delete(FORWARDED, this.keyOf(ends));
    this.commit();
  }

  /** This and `forget` can wait for other changes, as the forwarder does the same work meanwhile. */
  forward(ends: Ends, nextHopIp: number): void {
    this.value.writeUInt32BE(nextHopIp);
    this.sets.add(FORWARDED, this.keyOf(ends), this.value);
    this.loop.beforeSleep(this.commitAll);
  }

  forget(ends: Ends, isForwarded: boolean): void {
    this.count--;
    if (isForwarded) this.sets.delete(FORWARDED, this.keyOf(ends));
    this.sets.delete(DIVERTED, this.keyOf(ends));
    this.loop.beforeSleep(this.commitAll);
  }

  commit(): void {
    this.sets.commit();
  }

  private keyOf({ clientIp, clientPort, serverIp }: Ends): Buffer {
    this.key.writeUInt32BE(clientIp, 0);
    this.key.writeUInt16BE(clientPort, 4);
    this.key.writeUInt32BE(serverIp, 8);
    return this.key;
  }
}
