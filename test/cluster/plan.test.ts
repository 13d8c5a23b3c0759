import test from 'ava';
import { shareDone } from '../../cluster/job/plan.ts';

test('progress moves during a warm-up whose length is not yet known', (t) => {
  const plan = { totalRequests: Infinity, warmupRequests: 1000, durationMs: 6000 };
  t.is(shareDone(plan, 0, 100, Infinity), 0);
  // At this rate the warm-up takes 4 s.
  t.is(shareDone(plan, 500, 2000, Infinity), 0.2);
  t.is(shareDone(plan, 1250, 5000, 4000), 0.5);
});
