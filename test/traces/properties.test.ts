import test from 'ava';
import { gzipSync } from 'node:zlib';
import { InputError } from '../../common/errors.ts';
import { sum } from '../../common/numbers.ts';
import { seededRandom } from '../../common/random.ts';
import { compactOf } from '../../traces/compact.ts';
import { read, secondsOf, sizesOf } from '../support/logs.ts';
import { WRITERS } from './writers.ts';

/** FUZZ=100 makes these a hundred times as thorough. */
const EFFORT = Number(process.env.FUZZ ?? 1);
const ODDITIES = ['', '', ' b', '"', '\\', 'é', 'à', '日本', '?q=1,2', '?x=a;b|c', '%20', '[1]', "'", '#'];

function randomTrace(seed) {
  const random = seededRandom(seed, 'trace');
  const below = (limit) => Math.floor(random() * limit);
  const urls = Array.from({ length: 2 + below(40) }, (_, id) => `/${id}x${ODDITIES[below(ODDITIES.length)]}`);
  let second = Date.UTC(2026, 2, 2, 23, 58) / 1000;
  return Array.from({ length: 1 + below(seed % 4 ? 100 : 1500) }, (_, index) => {
    const id = below(urls.length);
    return {
      ...{
        second: (second += below(3)),
        client: 1 + below(9),
        id,
        url: urls[id],
        size: 1 + below(2 ** below(32)),
      },
      method: index > 0 && below(8) === 0 ? 'POST' : 'GET',
      status: index > 0 && below(8) === 0 ? [304, 404][below(2)] : 200,
    };
  });
}

/** Equal values get equal numbers, so that two lists can be compared without their names. */
const patternOf = (values) => [...values].map((value, _, all) => all.indexOf(value));
const compacted = (log) => Buffer.concat([...compactOf(log)]);

for (const [name, { write, options, isOfCache }] of Object.entries(WRITERS)) {
  test(`a random trace reads back the same: ${name}`, async (t) => {
    for (let seed = 1; seed <= 8 * EFFORT; seed++) {
      const trace = randomTrace(seed);
      const replayed = trace.filter(({ method, status }) => method === 'GET' && status === 200);
      const largest = new Map();
      for (const { id, size } of replayed) largest.set(id, Math.max(size, largest.get(id) ?? 0));
      const log = await read(write(isOfCache ? replayed : trace), options);
      t.is(log.format, name.split(' ')[0]);
      t.is(log.lines, replayed.length + sum(Object.values(log.filtered)));
      for (const one of [log, await read(gzipSync(compacted(log)))]) {
        const found = [
          one.warnings,
          patternOf(one.workload.requests),
          sizesOf(one),
          secondsOf(one),
          one.clients && patternOf(one.clients),
        ];
        const expected = [
          [],
          patternOf(replayed.map(({ id }) => id)),
          replayed.map(({ id }) => largest.get(id)),
          replayed.map(({ second }) => second - replayed[0].second),
          isOfCache ? undefined : patternOf(replayed.map(({ client }) => client)),
        ];
        t.is(JSON.stringify(found), JSON.stringify(expected), `seed ${seed}`);
      }
    }
  });
}

function damaged(whole, seed) {
  const random = seededRandom(seed, 'damage');
  const below = (limit) => Math.floor(random() * limit);
  let bytes = Buffer.from(whole);
  for (let hurts = 1 + below(6); hurts > 0; hurts--) {
    const [at, mark] = [below(bytes.length), '"[] ,\\{\0\r\n\t#9-%:/'[below(17)]];
    const [before, after] = [bytes.subarray(0, at), bytes.subarray(at)];
    bytes = Buffer.concat(
      [
        [before],
        [after],
        [before, after.subarray(below(30))],
        [before, Buffer.from(mark.repeat(below(4) ? 1 : 3000)), after],
        [before, Buffer.from(Array.from({ length: below(40) }, () => below(256))), after.subarray(1)],
      ][below(5)],
    );
  }
  return bytes;
}

const SOURCES = {
  ...WRITERS,
  gzip: { write: (trace) => gzipSync(WRITERS.common.write(trace)) },
  'UTF-16': { write: (trace) => Buffer.from(WRITERS.csv.write(trace), 'utf16le') },
  converted: { write: async (trace) => compacted(await read(WRITERS.common.write(trace))) },
};

for (const [name, { write, options }] of Object.entries(SOURCES)) {
  test(`damaged input is accounted for or refused: ${name}`, async (t) => {
    for (let seed = 1; seed <= 20 * EFFORT; seed++) {
      const bytes = damaged(await write(randomTrace(4 * seed + 1)), seed);
      const log = await read(bytes, options).catch((error) => error);
      if (log instanceof Error) {
        t.true(log instanceof InputError, `seed ${seed}: ${log.stack}`);
        continue;
      }
      const { requests, sizes } = log.workload;
      t.is(log.lines, requests.length + log.malformed + sum(Object.values(log.filtered)), `seed ${seed}`);
      t.true(sizes.every(Number.isSafeInteger) && requests.every((target) => target < sizes.length));
    }
  });
}

// A pattern that backtracks would take minutes on one of these, and the test would time out.
test('long runs of one character hang no reader', async (t) => {
  for (const [name, { write, options }] of Object.entries(WRITERS)) {
    const text = write(randomTrace(1).slice(0, 1));
    if (typeof text !== 'string' || / (in|from|with) /.test(name)) continue;
    const start = text.lastIndexOf('\n', text.length - 2) + 1;
    const places = [
      start,
      ...[...text.slice(start).matchAll(/\/\d+x|200/g)].map((at) => start + at.index + 1),
    ];
    for (const run of [' ', '\\', '"', '9', '[', 'a.', ', ', '] "'].slice(0, 4 * EFFORT)) {
      const long = places.map((at) => text.slice(start, at) + run.repeat(200_000) + text.slice(at));
      const log = await read(text + long.join(''), options).catch((error) => error);
      t.true(log instanceof InputError || log.lines > 1, `${name}: ${log.stack}`);
    }
  }
});
