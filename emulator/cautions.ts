import { countOf, formatNumber, formatPercent } from '../common/numbers.ts';
import type { Measurement } from '../reports/results.ts';
import { linksOf } from '../topologies/topology.ts';
import type { Job } from './engine.ts';

/** With fewer requests than this for each connection, a closed loop's start and end weigh on the result. */
const FEWEST_REQUESTS_A_CONNECTION = 5;
/** With fewer, p99 is just the slowest request, and an open loop's rate is off by 10% by chance. */
const FEWEST_REQUESTS = 100;
const LEAST_SHARE_OF_OFFERED_RATE = 0.9;

/** Reasons to check a result before trusting it, apart from the host's part in it. They hold for any engine. */
export function cautionsAbout(result: Measurement, { topology }: Job): string[] {
  const { requests, errors, corrupt, throughput } = result;
  const { requestsPerSecond: offered } = topology.workload!;
  const cautions: string[] = [];
  if (corrupt > 0) cautions.push(`${countOf(corrupt, 'request')} got the wrong bytes.`);
  if (errors > 0) {
    const causes = Object.entries(result.errorCauses).map(
      ([cause, count]) => `${cause}: ${formatNumber(count)}`,
    );
    cautions.push(
      `${countOf(errors, 'request')} failed (${causes.join('; ')}). Throughput and latency leave them out.`,
    );
  }
  if (requests === 0) return [...cautions, 'No request was answered in the measured part of the run.'];

  const { connections } = topology.clients;
  if (offered === undefined && requests + errors < FEWEST_REQUESTS_A_CONNECTION * connections) {
    cautions.push(
      `Only ${countOf(requests, 'request')} were measured, with ${countOf(connections, 'connection')}: too few for a steady state. Measure for longer.`,
    );
  } else if (requests < FEWEST_REQUESTS) {
    cautions.push(
      `Only ${countOf(requests, 'request')} were measured: too few for a rate or a 99th percentile. Measure for longer.`,
    );
  }
  // Arrivals are random, so a short run may fall short of the rate by chance.
  if (
    offered !== undefined &&
    throughput < (LEAST_SHARE_OF_OFFERED_RATE - 3 / Math.sqrt(requests)) * offered
  ) {
    cautions.push(
      `The cluster answered ${formatPercent(throughput / offered, 0)} of the offered rate. Its queues grew, so latency depends on the length of the run.`,
    );
  }
  if (result.slowdown > 1 && linksOf(topology).some(({ loss }) => loss > 0)) {
    cautions.push(
      "Slowdown does not stretch TCP's one-second wait after a lost SYN or first segment, so loss costs too little.",
    );
  }
  return cautions;
}
