import type { Oddities } from '../../cluster/counters/monitoring.ts';
import type { Cursor } from './packets/cursor.ts';
import type { Outcome } from './packets/decode.ts';

/** What the monitor has had to leave out, for its warnings. */
export class Unread {
  headersCut = 0;
  unknownLink = 0;
  droppedStates = 0;
  /** How many packets were in each kind of tunnel that cannot be read. */
  readonly tunnels = new Map<string, number>();
  /** Packets of a tunnel that were read only as far as their first IP fragment. */
  splitInTunnels = 0;

  /** A frame that gave no segment. */
  add(outcome: Exclude<Outcome, 'tcp'>, { tunnel }: Cursor, oddities: Oddities): void {
    if (outcome === 'headersCut' || outcome === 'unknownLink') this[outcome]++;
    // Where a tunnel's packets are being split, such a fragment is most likely the rest of one.
    else if (outcome === 'udpFragment') oddities[this.splitInTunnels > 0 ? 'fragments' : 'notTcp']++;
    else if (outcome !== 'unreadTunnel') oddities[outcome]++;
    else {
      oddities.notTcp++;
      this.tunnels.set(tunnel, (this.tunnels.get(tunnel) ?? 0) + 1);
    }
  }

  addFirstFragment(oddities: Oddities): void {
    this.splitInTunnels++;
    oddities.fragments++;
  }
}
