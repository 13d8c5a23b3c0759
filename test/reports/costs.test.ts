import test from 'ava';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildExperiment } from 'batonnet';
import { overriddenCosts } from '../../reports/pages/costs.ts';
import { profiles } from '../../topologies/hardware/profiles.ts';
import { topologyPlace } from '../../topologies/loader/places.ts';
import { batonnet, folderWith } from '../support/cli.ts';

const SAMPLES = { time: ['7ms', '7 ms'], size: ['7KB', '7 KB'], linkRate: ['7Mbit', '7 Mbit'] };
const leavesOf = ({ keys }, prefix = '') =>
  Object.entries(keys).flatMap(([name, place]) =>
    place.keys ? leavesOf(place, `${name}.`) : [[prefix + name, place]],
  );

test('every declared cost is shown by its key when it is overridden, and only then', (t) => {
  const costs = leavesOf(topologyPlace().keys.hardware).filter(([key]) => key !== 'base');
  t.true(costs.length > 20);
  for (const hardware of Object.keys(profiles)) {
    const shownWith = (...settings) =>
      overriddenCosts(buildExperiment({ hardware }, settings).points[0].topology);
    t.deepEqual(shownWith(), []);
    for (const [key, { types }] of costs) {
      const [written, shown] = SAMPLES[/'(\w+)'/.exec(types[0])[1]];
      t.true(shownWith(`hardware.${key}=${written}`)[0].startsWith(`${key} ${shown} (profile: `), key);
    }
  }
});

test("the page has each point's own costs beside the profile's, and its admission, SLO and drain", async (t) => {
  const cwd = folderWith({
    'a.yaml': {
      engine: 'simulate',
      figures: [],
      admission: 5,
      slo: { p999: '50ms', errors: '0.1%' },
      workload: { zipf: {}, warmup: 10, duration: '100ms', drain: '2s' },
      sweep: {
        hardware: [{ teardown: '0.145ms' }, { slow: { message: '1ms' } }, { base: 'ideal', connect: '2ms' }],
      },
    },
  });
  t.like(await batonnet(['run', 'a.yaml', '--out', 'out'], { cwd }), { status: 0 });
  const [, plain, slow, ideal] = readFileSync(join(cwd, 'out/report.html'), 'utf8').split('<details');
  t.notRegex(plain, /Costs/);
  t.regex(slow, /slow.message 1 ms \(profile: 100 µs\); the others are those of lard-1998/);
  t.regex(ideal, /connect 2 ms \(profile: 0 ms\); nothing else takes any time/);
  t.regex(plain, /\(admission: 5\)[^]*waits up to 2 s[^]*p99.9 latency at most 50 ms, errors at most 0.1%/);
});
