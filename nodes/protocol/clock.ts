/** CLOCK_MONOTONIC, which all processes on a machine share. */
export function monotonicMs(): number {
  const time = process.hrtime();
  return time[0] * 1000 + time[1] / 1e6;
}
