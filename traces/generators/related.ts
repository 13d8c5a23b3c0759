import { seededRandom } from '../../common/random.ts';
import { sharedArray } from '../../common/typed-arrays.ts';
import { type RecordedWorkload, requestCounts } from '../workload.ts';

/**
 * Reorders requests so that about `share` of the pages come with objects of their own. Every file keeps its count.
 *
 * Files that are next in rank form a group: a page, and then its objects. They are about equally popular, so nearly all
 * of their requests can be made together. All other requests are taken in turn as pages, as they are without this.
 */
export function withRelatedObjects(
  workload: RecordedWorkload,
  { objects, share }: { objects: number; share: number },
  seed: number,
): RecordedWorkload {
  const random = seededRandom(seed, 'related objects');
  const groupSize = 1 + objects;
  const left = requestCounts(workload);
  /** By target: how many of its requests that are left will be made with its group. */
  const together = new Uint32Array(left.length);
  for (let page = 0; page + groupSize <= left.length; page += groupSize) {
    const visits = Math.min(...left.subarray(page, page + groupSize));
    // Rounded at random, or no rare page would be related at a small share.
    together.fill(Math.floor(share * visits + random()), page, page + groupSize);
  }

  const requests = sharedArray(Uint32Array, workload.requests.length);
  let filled = 0;
  const unrelated: number[] = [];
  for (const target of workload.requests) {
    if (random() * left[target]-- < together[target]) {
      together[target]--;
      if (target % groupSize === 0)
        for (let next = 0; next < groupSize; next++) requests[filled++] = target + next;
    } else if (unrelated.push(target) === groupSize) {
      requests.set(unrelated.splice(0), filled);
      filled += groupSize;
    }
  }
  requests.set(unrelated, filled);
  return { sizes: workload.sizes, requests };
}
