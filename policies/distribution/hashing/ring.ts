import { hashNumber, hashPair, hashText } from '../../../common/random.ts';
import type { Cluster, PolicyKind, PolicyOption } from '../../policy.ts';
import { firstInService } from '../in-service.ts';

export const virtualNodes: PolicyOption = {
  kind: 'points',
  default: 160,
  description: 'Points on the circle for a node of weight 1. More give a more even split.',
};

/** Consistent hashing (Karger et al., 1997): the node whose point on a circle comes next after the target's. */
export const ring: PolicyKind<'virtualNodes'> = {
  options: { virtualNodes },
  uses: ['weights'],
  create(cluster, options) {
    const circle = new Circle(cluster, options.virtualNodes);
    return {
      pick(target) {
        const place = circle.placeOf(target);
        return firstInService(cluster.loads, (steps) => circle.nodeAt(place + steps));
      },
    };
  },
};

/** A node's points depend only on its own name and weight, so other nodes can come and go around them. */
export class Circle {
  private readonly positions: Uint32Array;
  private readonly owners: Uint32Array;
  private readonly salt: number;

  constructor({ nodes, salt }: Cluster, pointsForWeight1: number) {
    this.salt = salt;
    const points = nodes.flatMap(({ name, weight }, node) => {
      const length = Math.max(1, Math.round(pointsForWeight1 * weight));
      return Array.from({ length }, (_, index) => ({
        position: hashPair(hashText(name) ^ salt, index),
        node,
      }));
    });
    points.sort((a, b) => a.position - b.position);
    this.positions = Uint32Array.from(points, ({ position }) => position);
    this.owners = Uint32Array.from(points, ({ node }) => node);
  }

  /** The number of the first point at or after a target's position. */
  placeOf(target: number): number {
    const position = hashNumber(target ^ this.salt);
    let low = 0;
    for (let high = this.positions.length; low < high;) {
      const middle = (low + high) >>> 1;
      if (this.positions[middle] < position) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  /** A place beyond the last point goes round again. */
  nodeAt(place: number): number {
    return this.owners[place % this.owners.length];
  }
}
