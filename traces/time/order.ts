import type { Numbers } from '../../common/typed-arrays.ts';

/**
 * Puts requests in the order of their times, in place, and the other columns with them. `order` lists every
 * request once. It decides between equal times, and is used up.
 */
export function sortByTime(times: Float64Array, others: Numbers[], order: Uint32Array): void {
  mergeSort(order, times);
  const columns = [times, ...others];
  // Each cycle of the order is followed once.
  for (let start = 0; start < order.length; start++) {
    let at = start;
    while (order[at] !== start) {
      const from = order[at];
      for (const column of columns) [column[at], column[from]] = [column[from], column[at]];
      order[at] = at;
      at = from;
    }
    order[at] = at;
  }
}

/** A typed array's own sort would take 16 bytes more for each request. This one is also quick on a log, which is nearly sorted. */
function mergeSort(order: Uint32Array, times: Float64Array): void {
  const left = new Uint32Array(order.length);
  for (let width = 1; width < order.length; width *= 2) {
    for (let middle = width; middle < order.length; middle += 2 * width) {
      if (times[order[middle - 1]] <= times[order[middle]]) continue;
      const end = Math.min(middle + width, order.length);
      for (let at = 0; at < width; at++) left[at] = order[middle - width + at];
      for (let to = middle - width, one = 0, other = middle; one < width; to++)
        order[to] = other < end && times[order[other]] < times[left[one]] ? order[other++] : left[one++];
    }
  }
}
