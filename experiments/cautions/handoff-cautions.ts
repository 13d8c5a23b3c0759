import type { Measurement } from '../../reports/results.ts';
import { RTO_MIN_MS } from '../../topologies/hosts.ts';
import { handsOff, hasShortQueue, linksOf, type Topology } from '../../topologies/topology.ts';

/** At this slowdown, handoff and relay have been seen to have one tail behind a short queue, even on a busy machine. */
const EVEN_SLOWDOWN = 4;

/** A process that runs late passes ACKs on in a bunch, and the burst that they release overflows a short queue. */
export function burstsUnderHandoff(
  { engine, slowdown, latencyMs }: Measurement,
  topology: Topology,
): string[] {
  const mayHaveTimedOut = latencyMs.p99 > RTO_MIN_MS;
  if (
    engine !== 'emulate' ||
    !handsOff(topology) ||
    !linksOf(topology).some(hasShortQueue) ||
    !mayHaveTimedOut ||
    slowdown >= EVEN_SLOWDOWN
  )
    return [];
  return [
    'Behind a short queue, TCP timeouts may shape the tail. Bursts that this machine adds cause more of them, above all under handoff. ' +
      `Check the percentiles with slowdown: ${EVEN_SLOWDOWN}.`,
  ];
}
