import { hashText, randomAt } from '../../common/random.ts';
import { OUT_OF_SERVICE, type PolicyKind } from '../policy.ts';

/** Highest random weight (Thaler and Ravishankar, 1998): each node draws a score for the target, and the best wins. */
export const rendezvous: PolicyKind<never> = {
  options: {},
  uses: ['weights'],
  create({ nodes, loads, salt }) {
    const streams = nodes.map(({ name }) => hashText(name) ^ salt);
    return {
      pick(target) {
        let best = 0;
        let bestScore = -1;
        for (let node = 0; node < nodes.length; node++) {
          // With the logarithm, a node wins in proportion to its weight.
          const score = -nodes[node].weight / Math.log(randomAt(streams[node], target));
          if (score <= bestScore || loads[node] === OUT_OF_SERVICE) continue;
          best = node;
          bestScore = score;
        }
        return best;
      },
    };
  },
};
