import { GOLDEN_RATIO_32, hashNumber, hashText } from '../../../common/random.ts';
import { OUT_OF_SERVICE, type PolicyKind } from '../../policy.ts';

/** Highest random weight (Thaler and Ravishankar, 1998): each node draws a score for the target, and the best wins. */
export const rendezvous: PolicyKind<never> = {
  options: {},
  uses: ['weights'],
  create({ nodes, loads, salt }) {
    const seeds = Int32Array.from(nodes, ({ name }) => hashNumber(hashText(name) ^ salt));
    const areAlike = nodes.every(({ weight }) => weight === nodes[0].weight);
    return {
      pick(target) {
        const scattered = hashNumber(Math.imul(target, GOLDEN_RATIO_32)) | 0;
        let best = 0;
        let bestScore = -1;
        for (let node = 0; node < seeds.length; node++) {
          const draw = hashNumber(seeds[node] ^ scattered);
          // With the logarithm, a node wins in proportion to its weight.
          const score = areAlike ? draw : -nodes[node].weight / Math.log(draw / 2 ** 32);
          if (score <= bestScore || loads[node] === OUT_OF_SERVICE) continue;
          best = node;
          bestScore = score;
        }
        return best;
      },
    };
  },
};
