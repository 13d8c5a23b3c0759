import { OUT_OF_SERVICE, type PolicyKind } from '../../policy.ts';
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
  create(cluster, options) {
    const { nodes, loads } = cluster;
    const circle = new Circle(cluster, options.virtualNodes);
    return {
      pick(target) {
        let [totalLoad, totalWeight] = [0, 0];
        loads.forEach((load, node) => {
          if (load === OUT_OF_SERVICE) return;
          totalLoad += load;
          totalWeight += nodes[node].weight;
        });
        // This request counts too, so the bounds add up to more than the loads, and some node has room.
        const boundForWeight1 = (options.balanceFactor * (totalLoad + 1)) / totalWeight;
        for (let place = circle.placeOf(target); ; place++) {
          const node = circle.nodeAt(place);
          if (loads[node] < boundForWeight1 * nodes[node].weight) return node;
        }
      },
    };
  },
};
