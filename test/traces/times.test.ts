import test from 'ava';
import { join } from 'node:path';
import { readLog } from '../../traces/log.ts';
import { Clock } from '../../traces/time/clock.ts';
import { withArrivals } from '../../traces/time/times.ts';
import { folderWith } from '../support/cli.ts';
import { common, read, secondsOf, sizesOf } from '../support/logs.ts';
import { simulated } from '../support/simulate.ts';

const at = (times) => times.map((time, index) => common({ time, url: `/${index}`, size: index + 1 }));

test('one moment reads the same in every spelling', (t) => {
  for (const text of [
    ...[
      '22/Mar/2026:14:05:09 +0000',
      '22/MAR/2026:09:05:09 -0500',
      '22/MÃ¤r/2026:19:35:09 +05:30',
      '22-Mar-26 14:05:09',
    ],
    ...[
      '2026-03-22T14:05:09Z',
      '2026-03-22 15:05:09,000+01',
      '2026/3/22 14:05:09 UTC',
      '2026-03-22 14:05:09 +0000 UTC',
    ],
    ...[
      'Sun, 22 Mar 2026 14:05:09 GMT',
      'Sun Mar 22 10:05:09 EDT 2026',
      'March 22, 2026 2:05:09 PM',
      '22 mars 2026 15:05:09 CET',
    ],
    ...[
      'Sun Mar 22 2026 15:05:09 GMT+0100 (Central European Time)',
      'Mar 22, 2026 @ 14:05:09.000',
      '2026-Mar-22 14:05:09',
    ],
    ...[
      '22.03.2026 14:05:09',
      '22.3.26 14.05.09',
      '22/03/2026 14:05:09',
      '3/22/26 2:05:09 pm',
      '20260322140509',
      '20260322T140509Z',
    ],
    ...[
      '1774188309',
      '1774188309.000',
      '1774188309000',
      '1774188309000000',
      '1774188309000000000',
      '1.774188309e+09',
    ],
  ])
    t.is(new Clock().read(text), 1774188309e6, text);
  for (const text of [
    '',
    'soon',
    '22/Foo/2026:14:05:09',
    '2026-13-01 00:00:00',
    '2026-03-22 25:00:00',
    '1.77419E+09',
  ])
    t.is(new Clock().read(text), NaN, text);
});

test('what could be read in two ways is a problem only if it changes the gaps', async (t) => {
  const cases = [
    [
      ['02/03/2026 10:00:00', '02/03/2026 10:00:05'],
      [0, 5],
    ],
    [
      ['12/03/2026 10:00:00', '13/03/2026 10:00:00'],
      [0, 86_400],
    ],
    [['02/03/2026 10:00:00', '02/04/2026 10:00:00'], /day or the month first.*--time-format/],
    [['03/12/2026 10:00:00', '03/13/2026 10:00:00'], /day or the month first/],
    [['02/03/2026 10:00:00', '02/04/2026 10:00:00'], [0, 86_400], 'month-first'],
    [
      ['2026-03-02 10:00:00 IST', '2026-03-02 10:00:01 IST'],
      [0, 1],
    ],
    [['2026-03-02 10:00:00 IST', '2026-03-02 10:00:01 IDT'], /zone changes/],
    [['46083.5', '46083.75'], /spreadsheet's days/],
    [['46083.5', '46083.75'], [0, 21_600], 'spreadsheet'],
    [
      ['23:59:59', '00:00:01', '23:59:58', '00:00:02'],
      [1, 3, 0, 4],
    ],
    [['Feb 28 23:59:59', 'Mar  1 00:00:00'], /has no year/],
    [['2026-03-02 10:00:00', 'later'], /a.log:2, which has "later"/],
  ];
  for (const [times, expected, timeFormat] of cases) {
    const log = await read(at(times), { timeFormat });
    if (expected instanceof RegExp) t.regex(log.times, expected);
    else t.deepEqual(secondsOf(log), expected, times[0]);
  }
});

test('rotated files merge into the whole log, in whatever order they are given', async (t) => {
  const lines = at(['1', '2', '2', '2', '3', '4', '5']);
  const [a, b, c] = [lines.slice(0, 2), lines.slice(2, 5), lines.slice(5)].map((part) => part.join('\n'));
  const folder = folderWith({ a, b, c, twin: a, empty: '', other: `${common({ time: '3.5', size: 9 })}\n` });
  const merged = (...names) => readLog(names.map((name) => join(folder, name)));
  const [whole, one, another] = [
    await read(lines),
    await merged('c', 'b', 'empty', 'a'),
    await merged('empty', 'b', 'a', 'c'),
  ];
  for (const log of [one, another])
    t.deepEqual([log.workload, secondsOf(log)], [whole.workload, secondsOf(whole)]);
  t.is(one.sha256, another.sha256);
  t.deepEqual(sizesOf(await merged('other', 'a', 'b', 'c')), [1, 2, 3, 4, 5, 9, 6, 7]);
  await t.throwsAsync(merged('a', 'twin'), { message: /are the same log/ });
});

test('arrivals are in time order, and those of one whole second are spread over it', async (t) => {
  const arrivals = async (times) => {
    const log = await read(at(times));
    const workload = withArrivals(log.workload, log.times, 'it');
    return [sizesOf({ workload }), [...workload.arrivalsMs]];
  };
  t.deepEqual(await arrivals(['7', '5', '5', '9']), [
    [2, 3, 1, 4],
    [0, 500, 2000, 4000],
  ]);
  t.deepEqual(await arrivals(['5.25', '5.25', '6']), [
    [1, 2, 3],
    [0, 0, 750],
  ]);
  await t.throwsAsync(arrivals(['5', '5']), { message: /all the same/ });
  t.regex((await read(at(['9', '8', '7', '6', '5']))).warnings[0], /newest request first/);
});

test('timing: recorded keeps the gaps of the log, divided by the speed', async (t) => {
  const trace = join(folderWith({ 'a.log': at(['0', '10', '20', '30', '100']).join('\n') }), 'a.log');
  const run = (more) =>
    simulated({ clients: { count: 3 }, workload: { trace, timing: 'recorded', ...more } });
  const [whole, fast, part] = [await run(), await run({ speed: 10 }), await run({ duration: '25s' })];
  t.deepEqual(
    [whole.requests, Math.floor(whole.measuredSeconds), Math.floor(fast.measuredSeconds), part.requests],
    [5, 100, 10, 3],
  );
  t.is(fast.latencyMs.p50, whole.latencyMs.p50);
});
