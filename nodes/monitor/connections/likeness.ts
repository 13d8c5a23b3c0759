import { MB } from '../../../common/numbers.ts';
import { NO_NETWORK } from '../packets/cursor.ts';
import { ACK, type Segment, SYN } from '../packets/decode.ts';
import type { Connection } from './connection.ts';

// Two tenants of a cloud may use the same addresses and ports, each in its own tunnel. Yet the tunnel cannot simply
// be part of a connection's key: replies may take another tunnel or none, and one packet may be captured in several.
// Sequence numbers settle it, since each connection starts its own at random.

/** A segment's numbers are within a window of its connection's latest, and few windows are larger. */
const FARTHEST_BYTES = 32 * MB;

/** Each sign outweighs all those after it. */
const Weight = { numbersFit: 8, samePath: 4, sameNetwork: 2, nearness: 1, firstOfItsSide: 0.5 } as const;

/** How well a segment suits a connection between the same two ends. 0 if it belongs to another. */
export function likeness(segment: Segment, connection: Connection): number {
  const { network, flags } = segment;
  const end = connection[connection.sideOf(segment)];
  const hasNetworks = network !== NO_NETWORK && connection.network !== NO_NETWORK;
  const isOtherNetwork = hasNetworks && network !== connection.network;
  const isSamePath = end.hasSent && end.path === segment.path;
  const isFirstOfItsSide = !end.hasSent && !isOtherNetwork;
  const isOpening = (flags & (SYN | ACK)) === SYN;
  // A packet gets from one network to another through a router, which lowers its hop limit.
  if (isOpening && isOtherNetwork && segment.hopLimit === connection.firstHopLimit) return 0;

  const isSameSyn = segment.sequence === connection.firstSequence;
  const distance = isOpening ? (isSameSyn ? 0 : Infinity) : distanceOf(segment, connection);
  const numbersFit = distance < FARTHEST_BYTES;
  if (!numbersFit && !isSamePath && !isFirstOfItsSide) return 0;
  return (
    (numbersFit ? Weight.numbersFit + Weight.nearness / (1 + distance) : 0) +
    (isSamePath ? Weight.samePath : 0) +
    (hasNetworks && !isOtherNetwork ? Weight.sameNetwork : 0) +
    (isFirstOfItsSide ? Weight.firstOfItsSide : 0)
  );
}

/** In bytes, from the connection's latest sequence numbers. Infinity if there is nothing to compare. */
function distanceOf(segment: Segment, connection: Connection): number {
  const { client, server } = connection;
  const own = connection[connection.sideOf(segment)];
  const other = own === client ? server : client;
  const canCompareAck = other.hasSent && (segment.flags & ACK) !== 0;
  if (!own.hasSent && !canCompareAck) return Infinity;
  return Math.max(
    own.hasSent ? Math.abs((segment.sequence - own.sequence) | 0) : 0,
    canCompareAck ? Math.abs((segment.acknowledged - other.sequence) | 0) : 0,
  );
}
