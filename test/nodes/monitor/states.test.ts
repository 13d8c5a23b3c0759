import test from 'ava';
import { seededRandom } from '../../../common/random.ts';
import { get, inOrder, ok, reportOn, statesOf, Talk } from '../../support/packets.ts';

// The rules, on made-up packets. test/system/live provokes each state in a real server.

/** Random arrivals. `serve` says what becomes of each. */
function load(serve, { rate = 100, seconds = 12, seed = 1 } = {}) {
  const [random, talks] = [seededRandom(seed, 'arrivals'), []];
  for (let ms = 0; ms < 1000 * seconds; ms -= (1000 / rate) * Math.log(1 - random())) {
    talks.push(new Talk({ ms, client: ['192.0.2.7', 10000 + talks.length] }));
    serve(talks.at(-1), random);
  }
  return inOrder(talks).filter(({ ms }) => ms < 1000 * seconds);
}

const served = (talk, waitMs = 2) => talk.open().ask().say(1, 'A', '', 0).answer(ok(), waitMs).close(100);
const isSpell = ({ ms }) => ms > 3000 && ms < 8000;

/** First come, first served, by so many workers. Each is taken for `heldMs` more after it answers. */
function queueFor(workers, workMsOf, heldMs) {
  const freeAt = new Array(workers).fill(0);
  return (talk, random) => {
    const next = freeAt.indexOf(Math.min(...freeAt));
    const waitMs = Math.max(0, freeAt[next] - talk.ms - 3) + workMsOf(random, talk);
    served(talk, waitMs);
    freeAt[next] = talk.ms - 100 + heldMs;
  };
}

test('a healthy server raises no alert: quick or slow, with long polls or a little loss', (t) => {
  const kinds = {
    quick: (talk) => served(talk),
    slow: (talk, random) => served(talk, random() < 0.3 ? 1 : 400 + 800 * random()),
    sluggish: (talk, random) => served(talk, 1500 + 1000 * random()),
    polling: (talk, random) => served(talk, random() < 0.2 ? 9000 : 3),
    lossy: (talk, random) => (random() < 0.01 ? talk.say(0, 'S') : served(talk)),
  };
  for (const [kind, serve] of Object.entries(kinds))
    for (const [seed, rate] of [2, 20, 200].entries())
      t.deepEqual(statesOf(reportOn(load(serve, { seed, rate }))), ['running'], `${kind} at ${rate}/s`);
});

test('refused connections are a restart, silence is a crash, and both end', (t) => {
  const refusing = load((talk) => (isSpell(talk) ? talk.say(0, 'S').say(1, 'RA') : served(talk)));
  t.deepEqual(statesOf(reportOn(refusing)), ['running', 'restart', 'running']);

  const silent = load((talk) => (isSpell(talk) ? talk.say(0, 'S') : served(talk))).filter(
    (packet) => packet.to[1] === 80 || !isSpell(packet),
  );
  const report = reportOn(silent);
  t.deepEqual(statesOf(report), ['running', 'crash', 'running']);
  t.is(report.states[1].seconds.toFixed(1), '3.0');
  t.regex(report.states[1].doubt, /cut link/);
});

test('ignored SYNs are a lack of sockets if the server serves those that it has', (t) => {
  for (const share of [0.5, 1]) {
    const packets = load((talk, random) =>
      isSpell(talk) && random() < share ? talk.say(0, 'S') : served(talk),
    );
    t.deepEqual(statesOf(reportOn(packets)), ['running', 'sockets', 'running'], `${share} of them`);
  }
});

test('the rhythm of a queue tells processes from capacity, or else the monitor says that it cannot', (t) => {
  const last = (serve, settings) => reportOn(load(serve), settings).states.at(-1);
  t.is(last(queueFor(7, () => 1, 100)).cause, 'processes');
  t.is(last(queueFor(1, () => 14, 0)).cause, 'capacity');

  const database = () => queueFor(20, (random, talk) => (talk.ms < 3000 ? 5 : 600 * random()), 0);
  t.like(last(database()), { state: 'saturated', cause: 'unknown', usedCounters: false });
  t.regex(last(database()).doubt, /cannot tell/);
  for (const [cpu, cause] of [
    [0.2, 'processes'],
    [0.99, 'capacity'],
  ])
    t.like(last(database(), { factsAbout: () => ({ cpu, disk: 0, waiting: 50 }) }), {
      cause,
      usedCounters: true,
    });
});

test('a server that accepts and never answers is not called healthy', (t) => {
  const packets = load((talk) => (talk.ms > 3000 ? talk.open().ask(get()).say(1, 'A') : served(talk)), {
    rate: 3,
  });
  t.deepEqual(statesOf(reportOn(packets)), ['running', 'unknown']);
});

test('each server is judged by itself, and a closed port that is no web server by nobody', (t) => {
  const refused = (port) =>
    [0, 1, 2, 3].map((n) =>
      new Talk({ ms: 2000 + n, client: ['192.0.2.9', 5000 + n], server: ['198.51.100.2', port] })
        .say(0, 'S')
        .say(1, 'RA'),
    );
  const { states } = reportOn(
    inOrder([{ packets: load((talk) => served(talk)) }, ...refused(80), ...refused(23)]),
  );
  t.deepEqual(
    states.map(({ server, state }) => `${server} ${state}`),
    ['198.51.100.1:80 running', '198.51.100.2:80 stopped'],
  );
});
