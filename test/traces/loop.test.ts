import test from 'ava';
import { join } from 'node:path';
import { connectionOf, followsAtOnce, startOf } from '../../traces/connections.ts';
import { arrivalMsAt, requestCounts, targetAt } from '../../traces/workload.ts';
import { folderWith, logLine, runTopology } from '../support/cli.ts';
import { jobOf, simulated, topologyOf } from '../support/simulate.ts';

/** Two clients, and 10,000 bytes in 3 seconds. */
const LOG = ['a 0 1000', 'a 1 2000', 'a 2 3000', 'b 3 4000']
  .map((line) => line.split(' '))
  .map(
    ([client, second, size]) =>
      `${logLine(`/${size}`, size).replace('host', client).replace(':00 +', `:0${second} +`)} ${size}`,
  )
  .join('\n');
const trace = join(folderWith({ 'a.log': LOG }), 'a.log');
const upTo = (length, valueAt) => Array.from({ length }, (_, at) => valueAt(at));

test('a looped log repeats its requests, connections, batches and times', async (t) => {
  const { workload } = await jobOf({
    workload: { trace, loop: true, requests: 10, protocol: 'http/1.1', timing: 'recorded' },
  });
  t.deepEqual(
    upTo(6, (at) => workload.sizes[targetAt(workload, at)]),
    [1000, 2000, 3000, 4000, 1000, 2000],
  );
  t.deepEqual(
    upTo(5, (at) => startOf(workload, at)),
    [0, 3, 4, 7, 8],
  );
  t.deepEqual(
    upTo(9, (at) => connectionOf(workload, at)),
    [0, 0, 0, 1, 2, 2, 2, 3, 4],
  );
  t.deepEqual(
    upTo(8, (at) => Number(followsAtOnce(workload, at))),
    [0, 0, 1, 0, 0, 0, 1, 0],
  );
  t.deepEqual(
    upTo(9, (at) => arrivalMsAt(workload, at) / 1000),
    [0, 1, 2, 3, 4, 5, 6, 7, 8],
  );
});

test('it lasts a whole duration, and keeps its recorded service times in every round', async (t) => {
  const timed = await simulated({ workload: { trace, loop: true, timing: 'recorded', duration: '100s' } });
  t.like(timed, { requests: 100, ranOut: undefined });
  const { latencyMs } = await simulated({
    hardware: 'ideal',
    clients: { count: 1, connections: 1 },
    workload: { trace, format: '%h %l %u %t "%r" %>s %b %D', service: 'recorded', loop: true, requests: 400 },
  });
  t.true(Math.abs(latencyMs.mean - 2.5) < 0.01, `${latencyMs.mean}`);
});

test('real clients loop too', async (t) => {
  const workload = { trace, loop: true, requests: 40, protocol: 'http/1.1', timing: 'recorded', speed: 100 };
  const { points } = await runTopology({ backends: { count: 1 }, workload, figures: [] });
  t.like(points[0], { requests: 40, bodyBytes: 100_000, errors: 0, corrupt: 0 });
});

test('a loop with no end is refused', (t) => {
  t.throws(() => topologyOf({ workload: { trace, loop: true } }), {
    message: /workload.loop: the run would never end/,
  });
});

test('related objects follow their page, and every file keeps its count', async (t) => {
  const pagesOf = async (related) =>
    (await jobOf({ workload: { preset: 'chess', protocol: 'http/1.1', pages: { related } } })).workload;
  const plain = await pagesOf('0%');
  for (const [related, least, most] of [
    ['0%', 0, 0.001],
    ['50%', 0.35, 0.5],
    ['100%', 0.7, 1],
  ]) {
    const workload = await pagesOf(related);
    const { requests } = workload;
    const isFixed = (page) =>
      [1, 2, 3, 4].every((next) => requests[5 * page + next] === requests[5 * page] + next);
    const share = upTo(requests.length / 5, isFixed).filter(Boolean).length / (requests.length / 5);
    t.true(share >= least && share <= most, `${related}: ${share}`);
    t.deepEqual(requestCounts(workload), requestCounts(plain));
  }
  t.throws(() => topologyOf({ workload: { zipf: {}, protocol: 'http/1.1', pages: { related: '5%' } } }), {
    message: /Use a preset/,
  });
});
