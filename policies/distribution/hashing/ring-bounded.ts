import type { PolicyKind } from '../../policy.ts';
import { searchOf } from '../least-loaded.ts';
import { Circle, virtualNodes } from './ring.ts';

/**
 * Consistent hashing with bounded loads (Mirrokni, Thorup and Zadimoghaddam, 2018): as `ring`, but it walks
 * on past any node that already has `balanceFactor` times its fair share of the connections.
 */
export const ringBounded: PolicyKind<'virtualNodes' | 'balanceFactor'> = {
  options: {
    virtualNodes,
    balanceFactor: {
      kind: 'factor',
      default: '125%',
      description: "A node's bound, as a multiple of its fair share of the connections.",
    },
  },
  uses: ['loads', 'weights'],
  create(cluster, options, inputs) {
    const { nodes, loads } = cluster;
    const circle = new Circle(cluster, options.virtualNodes);
    const search = searchOf(loads, inputs);
    return {
      pick(target) {
        // This request counts too, so the bounds add up to more than the loads, and some node has room.
        const boundForWeight1 =
          (options.balanceFactor * (search.totalLoad() + 1)) / search.totalWeight(nodes);
        for (let place = circle.placeOf(target); ; place++) {
          const node = circle.nodeAt(place);
          if (loads[node] < boundForWeight1 * nodes[node].weight) return node;
        }
      },
    };
  },
};
