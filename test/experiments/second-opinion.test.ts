import test from 'ava';
import { secondOpinion } from '../../experiments/cautions/second-opinion.ts';
import { topologyOf } from '../support/simulate.ts';

/** An emulated result with `counts` requests at each of `ms`, beside these simulated percentiles. */
function opinionOn({ ms, counts, p50, p99 }, simulatedMs, more) {
  const result = {
    engine: 'emulate',
    latencyMs: { p50, p99 },
    latencyDistribution: { answered: counts.reduce((a, b) => a + b), failed: 0, unfinished: 0, ms, counts },
    simulated: { throughput: 1, latencyMs: simulatedMs },
    throughput: 1,
    difference: { throughput: 0, hitRatio: 0 },
    fidelity: { ok: true },
    ...more,
  };
  return secondOpinion(result, topologyOf({})).join();
}

const SLOW_TAIL = { ms: [10, 200], counts: [9500, 500], p50: 10, p99: 200 };

test('the median and p99 are compared with the simulated ones', (t) => {
  t.is(opinionOn(SLOW_TAIL, { p50: 9, p99: 220 }), '');
  t.regex(opinionOn(SLOW_TAIL, { p50: 5, p99: 200 }), /disagree: a median of 10 ms against 5 ms\./);
  t.regex(opinionOn(SLOW_TAIL, { p50: 10, p99: 400 }), /disagree: a p99 of 200 ms against 400 ms\./);
  t.regex(opinionOn(SLOW_TAIL, { p50: 10, p99: 10 }), /p99/);
});

test('a median at the step between hits and misses may fall on either side by chance', (t) => {
  const atStep = (hits, misses) => ({ ms: [1, 30], counts: [hits, misses], p50: 30, p99: 30 });
  t.is(opinionOn(atStep(490, 510), { p50: 1, p99: 30 }), '');
  t.regex(opinionOn(atStep(49_000, 51_000), { p50: 1, p99: 30 }), /median/);
});

test('a tail that retransmissions account for is no disagreement', (t) => {
  t.is(opinionOn(SLOW_TAIL, { p50: 10, p99: 10 }, { retransmits: 500 }), '');
  t.regex(opinionOn(SLOW_TAIL, { p50: 10, p99: 10 }, { retransmits: 50 }), /Real TCP sent 50 segments again/);
});
