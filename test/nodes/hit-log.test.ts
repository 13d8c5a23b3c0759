import test from 'ava';
import { seededRandom } from '../../common/random.ts';
import { HIT_LOG_BYTES, HitLog, NO_PEER } from '../../nodes/protocol/hit-log.ts';

const newLog = () => new HitLog(new SharedArrayBuffer(HIT_LOG_BYTES));
const relayed = (target, startMs, endMs, isHit) => ({ target, peer: NO_PEER, startMs, endMs, isHit });
const sentAt = (sentMs) => ({ target: 5, peer: 1, sentMs });

test('a relayed miss and hit of one file are told apart by their times, or not at all', (t) => {
  const log = newLog();
  log.note(relayed(5, 2, 30, false));
  log.note(relayed(5, 31, 32, true));
  t.deepEqual(
    [1, 29, 1, 1].map((sentMs) => log.claim(sentAt(sentMs))),
    [undefined, true, false, undefined],
  );
});

test('a request whose note may have been overwritten is unknown', (t) => {
  const log = newLog();
  log.note(relayed(5, 2, 3, false));
  for (let other = 0; other < 70_000; other++) log.note(relayed(6, 3, 4, true));
  log.note(relayed(5, 6, 7, true));
  t.deepEqual([log.claim(sentAt(1)), log.claim(sentAt(5))], [undefined, true]);
});

test('no answer is wrong, however requests overtake each other or are given up', (t) => {
  const random = seededRandom(1, 'hit log');
  const log = newLog();
  const seen = new Set();
  const steps = [
    (request, nowMs) => (request.sentMs = request.peer = nowMs),
    (request, nowMs) => (request.startMs = nowMs),
    (request, endMs) => log.note({ ...request, endMs, ...(request.way === 'relayed' && { peer: NO_PEER }) }),
    (request) => {
      if (random() < 0.05) return;
      const said = log.claim(request);
      seen.add(
        `${request.way} ${said === undefined ? 'unknown' : said === request.isHit ? 'right' : 'wrong'}`,
      );
    },
  ];
  const newRequest = () => ({
    // Each target shares its chain with another.
    target: 2 ** 13 * Math.floor(4 * random()),
    ...{ isHit: random() < 0.7, way: random() < 0.8 ? 'relayed' : 'direct', step: 0 },
  });
  const underWay = Array.from({ length: 8 }, newRequest);
  for (let nowMs = 1; nowMs < 300_000; nowMs++) {
    const at = Math.floor(underWay.length * random());
    steps[underWay[at].step++](underWay[at], nowMs);
    if (underWay[at].step === steps.length) underWay[at] = newRequest();
  }
  t.deepEqual([...seen].sort(), ['direct right', 'relayed right', 'relayed unknown']);
});
