import { spanMsOf, type Times } from '../time/times.ts';

const MOST_STEPS = 200;
const [MINUTE, HOUR, DAY] = [60, 3600, 86_400];
const STEPS_SECONDS = [1, 5, 15, MINUTE, 5 * MINUTE, 15 * MINUTE, HOUR, 6 * HOUR, DAY, 7 * DAY];

/** How many requests came in each step of time, from the earliest request on. The last step may be cut short. */
export interface Arrivals {
  stepSeconds: number;
  requests: number[];
}

export function arrivalsOf(times: Times): Arrivals {
  const spanSeconds = spanMsOf(times) / 1000;
  const leastSeconds = Math.max(spanSeconds / MOST_STEPS, times.lacksSeconds ? MINUTE : 0);
  const stepSeconds =
    STEPS_SECONDS.find((step) => step >= leastSeconds) ?? DAY * Math.ceil(leastSeconds / DAY);
  const requests = new Array<number>(Math.floor(spanSeconds / stepSeconds) + 1).fill(0);
  for (const us of times.us) requests[Math.floor(us / 1e6 / stepSeconds)]++;
  return { stepSeconds, requests };
}
