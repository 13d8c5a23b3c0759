// M/D/1 from the textbooks: Poisson arrivals at one server, which takes one unit of time for each.

/** Pollaczek and Khinchine's mean time in the system. */
export const md1Mean = (load) => 1 + load / (2 * (1 - load));

/** Erlang's formula: the share of requests that wait at most so long before their service. */
export function md1ShareWaitingAtMost(wait, load) {
  let total = 0;
  for (let k = 0, factorial = 1; k <= wait; factorial *= ++k)
    total += ((load * (k - wait)) ** k / factorial) * Math.exp(load * (wait - k));
  return (1 - load) * total;
}

/** Of the time in the system. */
export function md1Percentile(load, share) {
  let wait = 0;
  while (md1ShareWaitingAtMost(wait, load) < share) wait += 0.001;
  return 1 + wait;
}
