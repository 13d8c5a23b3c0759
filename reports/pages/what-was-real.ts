import { countOf } from '../../common/numbers.ts';
import { listOf } from '../../common/text.ts';
import { mechanisms } from '../../topologies/parts/mechanisms.ts';
import { servers } from '../../topologies/parts/servers.ts';
import { transportOf } from '../../topologies/parts/transports.ts';
import { hasOnlyRealStorage } from '../../topologies/topology.ts';
import type { PointResult } from '../results.ts';
import { isFreeProfile, overriddenCosts } from './costs.ts';

/** Which parts of a run were real and which were modelled. */
export function whatWasReal({ topology, simulatedWarmup }: PointResult): { real: string; modelled: string } {
  const { engine, hardware, backends } = topology;
  const transport = transportOf(topology);
  const costly = topology.origin
    ? "each cache's CPU time"
    : engine === 'emulate' && hasOnlyRealStorage(topology)
      ? "each node's CPU time"
      : "each back-end's disks and memory cache, and each node's CPU time";
  const nodes = `${costly}${transport.isSan ? ", and the SAN's latency and bandwidth" : ''}, ${sourceOfCosts(topology)}.`;
  if (engine === 'model')
    return { real: 'Nothing, in the queueing model.', modelled: `In the queueing model: ${nodes}` };
  if (engine === 'simulate') {
    return {
      real: 'Nothing, in the simulator: it sends no packet and runs no server.',
      modelled: `In the simulator: clients, links, ${nodes}`,
    };
  }

  const parts = [
    'Hosts',
    'NICs',
    'switches',
    'packets',
    'kernel TCP',
    ...new Set(backends.map(({ server }) => servers[server].label)),
    ...(backends.some(({ storage }) => storage)
      ? ['the page cache and the throttled disk of each back-end with real storage']
      : []),
    ...(topology.frontend.proxy ? ['the proxy, which pays no modelled costs'] : []),
    ...(topology.origin ? ['the caches and what they hold', 'ICP', 'DNS'] : Object.keys(mechanisms)),
    ...(transport.isSan ? [`the ${transport.description}`] : []),
    'link shaping',
  ];
  const real = `${listOf(parts, 'and')}.`;
  if (hardware.costs === undefined) return { real: `${real} CPU times are measured.`, modelled: 'Nothing.' };
  const warmup = simulatedWarmup
    ? ` The first ${countOf(simulatedWarmup, 'request')} of the warm-up ran in the simulator, and the caches and the policy took their state from it.`
    : '';
  return { real, modelled: `In the emulator: ${nodes}${warmup}` };
}

/** What a run's numbers can show. docs/fidelity.md has the three kinds of evidence. */
export function evidenceOf({ topology, simulated }: PointResult): string {
  const { engine, hardware } = topology;
  if (hardware.costs === undefined)
    return 'Nothing is modelled, so the results hold for this Linux machine, whatever the cost model says.';
  if (engine === 'emulate' && hasOnlyRealStorage(topology))
    return "Hit ratios and disk waits are Linux's own, and independent of the cost model. CPU time is the model's.";
  const agreement =
    ' The emulator and the simulator share it, so their agreement shows only that the real path loses nothing.';
  return `The results follow from the cost model.${simulated ? agreement : ''}`;
}

function sourceOfCosts(topology: PointResult['topology']): string {
  const costs = overriddenCosts(topology);
  const free = isFreeProfile(topology) ? ', in which nothing takes any time' : '';
  return `from the profile ${topology.hardware.base}${free}${costs.length > 0 ? `, but with ${listOf(costs, 'and')}` : ''}`;
}
