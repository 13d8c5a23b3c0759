import { createRequire } from 'node:module';
import { isLargeCluster, type Topology } from '../../topologies/topology.ts';

/** In a large modelled cluster, V8's optimizing compiler and a growing heap cost an agent more time and memory than they save. */
export function staySmallIfRarelyUsed(topology: Topology): void {
  if (topology.hardware.costs === undefined || !isLargeCluster(topology)) return;
  // Loaded only here, since that takes a few milliseconds.
  const { setFlagsFromString } = createRequire(import.meta.url)('node:v8') as typeof import('node:v8');
  setFlagsFromString('--no-opt');
  setFlagsFromString('--semi-space-growth-factor=1');
}
