import { targetAt, type Workload } from './workload.ts';

const LINES_A_PIECE = 10_000;

/** A workload's first requests as a Common log, in pieces. A workload has no clients or times, so those are all alike. */
export function* commonLogOf(workload: Workload, requests: number): Generator<string> {
  for (let start = 0; start < requests; start += LINES_A_PIECE) {
    let piece = '';
    for (let index = start; index < Math.min(requests, start + LINES_A_PIECE); index++) {
      const target = targetAt(workload, index);
      piece += `synthetic - - [01/Jan/2000:00:00:00 +0000] "GET /${target} HTTP/1.0" 200 ${workload.sizes[target]}\n`;
    }
    yield piece;
  }
}
