import test from 'ava';
import { about, atMost } from '../../../experiments/papers/claims/claim.ts';
import { FULL_RUN } from '../../../experiments/papers/claims/full-run.generated.ts';
import { judge } from '../../../experiments/papers/claims/judge.ts';
import { tallyOf } from '../../../experiments/papers/claims/table.ts';
import { papers } from '../../../experiments/papers/registry.ts';
import { allPartsOf } from '../../../experiments/papers/variants.ts';

const VARIANTS = {
  other: { label: 'On another trace', cause: 'The trace is open.', isReading: true, parts: { a: [] } },
  warm: { label: 'With warm caches', cause: 'Caches start cold.', parts: { a: [] } },
};

/** Judges one claim, which is that the throughput of part a is from 85 to 115. */
function judged(
  throughputs,
  { kind = 'predicted', bound = about(100, '/s'), point, full, extras, ...run } = {},
) {
  const parts = Object.entries(throughputs).map(([name, throughput]) => [
    name,
    {
      points: [
        { params: {}, engine: 'simulate', fidelity: { ok: true }, topology: {}, throughput, ...point },
      ],
    },
  ]);
  const claim = [kind, 'Fig. 1', 'Rate', bound, (found) => found.point('a', {}).throughput, extras];
  const paper = { claims: [claim], parts: [{ name: 'a', standIn: 'rice' }], variants: VARIANTS };
  const all = { paper: 'p', parts: Object.fromEntries(parts), traces: {}, settings: [], ...run };
  return judge(paper, all, full ? [{ claim: 'Rate', kind: 'predicted', ...full }] : [])[0];
}
const fully = (a, other, warm, options) => judged({ a, 'a-other': other, 'a-warm': warm }, options);

test('a verdict follows from the value, and only a miss has a reason', (t) => {
  t.like(judged({ a: 85 }), { verdict: 'holds', reason: undefined, engine: 'simulate' });
  t.like(judged({ a: 84.9 }), { verdict: 'missed', reason: 'Unknown.' });
  t.is(judged({ a: 9.9 }, { bound: about(7, '%') }).verdict, 'holds');
  t.is(judged({ b: 100 }).verdict, 'not run');
  t.regex(judged({ a: 1 }, { point: { fidelity: { ok: false } } }).reason, /flagged.* Unknown\.$/);
});

test('no claim is judged by a point that failed', (t) => {
  const verdicts = [{ requests: 5 }, { requests: 0 }, { requests: 5, corrupt: 1 }].map(
    (point) => judged({ a: 0 }, { bound: atMost(1, '/s'), point }).verdict,
  );
  t.deepEqual(verdicts, ['holds', 'not run', 'not run']);
});

test('a cause is named only if its change mends the miss, or most of it', (t) => {
  const see = 'See: batonnet reproduce p --only a --only a-warm';
  t.is(fully(45, 45, 90).reason, `Caches start cold. With warm caches it is 90/s, which holds. ${see}`);
  t.is(fully(45, 45, 70).reason, `In part. Caches start cold. With warm caches it is 70/s. ${see}`);
  t.is(
    fully(45, 40, 60).reason,
    `Unknown. No change that was tried closes half of the gap. With warm caches it is 60/s. ${see}`,
  );
  t.regex(fully(45, 200, 90).reason, /^Caches start cold/);
  t.regex(
    fully(45, 45, 45, { extras: { explain: () => 'So does the model.' } }).reason,
    /^So does the model\. See/,
  );
  t.regex(fully(45, 90, 45, { extras: { fittedIn: ['other'] } }).reason, /^Unknown/);
});

test('a claim is undecidable if its readings differ, whether it holds or not, and then it is not counted', (t) => {
  const claims = [
    fully(100, 50, 100),
    fully(50, 100, 50),
    fully(50, 200, 50),
    fully(50, 60, 100),
    fully(100, 90, 50),
    fully(100, 50, 50, { kind: 'fitted' }),
  ];
  t.deepEqual(
    claims.map(({ kind }) => kind),
    ['undecidable', 'undecidable', 'undecidable', 'predicted', 'predicted', 'fitted'],
  );
  t.deepEqual(claims[3].range, { least: 50, most: 60, text: '50/s to 60/s' });
  t.is(tallyOf(claims), 'Predictions that hold: 1 of 2. Not counted: undecidable, 1 of 3; fitted, 1 of 1.');
});

test('a quick run blames its length only for what a full run does not miss', (t) => {
  const quick = (full, more) => judged({ a: 50 }, { quick: true, full, ...more }).reason;
  const holds = { verdict: 'holds', ours: '99/s' };
  t.is(
    quick(holds),
    'The run is quick. A full run gave 99/s, which holds. See: batonnet reproduce p --only a',
  );
  t.is(
    quick({ verdict: 'missed', ours: '60/s', reason: 'Why.' }),
    'A full run misses it too, with 60/s. Why.',
  );
  t.regex(quick(holds, { quick: false }), /^Unknown/);
  t.regex(quick(holds, { settings: ['seed=2'] }), /^Unknown.*--set has changed\.$/);
  t.regex(quick(holds, { traces: { rice: 'a.log' } }), /^Unknown.*the log has changed\.$/);
});

test("the recorded run has today's claims and bounds, and its commands name parts that exist", (t) => {
  for (const [name, paper] of Object.entries(papers)) {
    const { claims } = FULL_RUN[name];
    t.deepEqual(
      claims.map(({ claim, holdsIf }) => [claim, holdsIf]),
      paper.claims.map(([, , what, { holdsIf }]) => [what, holdsIf]),
    );
    t.is(new Set(claims.map(({ claim }) => claim)).size, claims.length);
    const named = claims.flatMap(({ reason = '' }) => reason.match(/(?<=--only )\S+/g) ?? []);
    t.deepEqual(
      named.filter((part) => !allPartsOf(paper).some((one) => one.name === part)),
      [],
    );
  }
});
