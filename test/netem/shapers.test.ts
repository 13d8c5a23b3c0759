import test from 'ava';
import { MEASUREMENTS } from './measurements.ts';
import { SHAPERS } from './shapers.ts';

// A busy machine can only make a packet later, so no bound here limits how late one is.

const FRAME_BITS = 1514 * 8;
/** What an idle link of these rates lets through at once. */
const BURST_FRAMES = 2;
const DIRECTIONS = ['up', 'down'];

for (const [shaper, measure] of Object.entries(SHAPERS)) {
  const results = measure(MEASUREMENTS);
  results.catch(() => {}); // each test reports it

  const check = (name, title, assert) =>
    test(`${shaper}: ${title}`, async (t) => {
      const { readings, hostDrops, ...ran } = (await results)[name];
      t.is(ran.shaper, shaper);
      t.deepEqual(readings.netemQdiscs, [shaper === 'netem' ? 2 : 0], 'one at each end of the link, or none');
      assert(t, readings, hostDrops);
    });

  check('delay', 'no packet beats the delay, which slowdown multiplies', (t, { roundTripMs }) => {
    t.is(roundTripMs.length, 10);
    within(t, 'least round trip, ms', Math.min(...roundTripMs), 60, Infinity);
  });

  check('reshaped', 'a reshaped link has its new delay', (t, { roundTripMs }) => {
    within(t, 'least round trip, ms', Math.min(...roundTripMs), 60, Infinity);
    t.is(roundTripMs.length, 10);
  });

  check('jitter', 'jitter spreads delays, and takes off no more than itself', (t, { roundTripMs }) => {
    const sorted = roundTripMs.toSorted((a, b) => a - b);
    t.is(sorted.length, 60);
    within(t, 'least round trip, ms', sorted[0], 10, Infinity);
    // It is 17.6 ms on average.
    within(t, 'interquartile range, ms', sorted[45] - sorted[15], 4, Infinity);
  });

  check('jitter', 'jitter keeps packets in order, and loses none', (t, { sequence }) => {
    t.true(sequence.length >= 200);
    t.deepEqual(
      sequence,
      sequence.map((_, index) => index + 1),
    );
  });

  // Without root the delay line's buffers are small, and a burst may overflow them. It counts those as hostDrops.
  check('loss', 'loss holds in each direction', (t, readings, hostDrops) => {
    // 700 of 1,000, with a standard deviation of 14.5.
    for (const { way, arrived } of eachWay(readings))
      within(t, `${way}, arrived`, arrived, 610 - hostDrops, 790);
  });

  check('rate', 'no burst beats the rate, which slowdown divides', (t, readings, hostDrops) => {
    for (const { way, arrived, elapsedUs } of eachWay(readings)) {
      within(t, `${way}, arrived`, arrived, 200 - hostDrops, 200);
      within(t, `${way}, Mbit/s`, ((200 - BURST_FRAMES) * FRAME_BITS) / elapsedUs, 0, 2.02);
    }
  });

  check('lossAndRate', 'packets that are lost use up the rate too', (t, readings, hostDrops) => {
    // Half of 300, with a standard deviation of 8.7. If lost packets were free, the rest would get 1 Mbit/s.
    const [arrived] = readings['up.arrived'];
    within(t, 'arrived', arrived, 95 - hostDrops, 205);
    within(t, 'Mbit/s', (arrived * FRAME_BITS) / readings['up.elapsedUs'][0], 0, 0.7);
  });

  check('queue', 'a queue holds what it should, and drops the rest', (t, readings) => {
    for (const { way, arrived, sendingUs } of eachWay(readings)) {
      const leftMeanwhile = Math.ceil((0.2 * sendingUs) / FRAME_BITS);
      // A late ping may take one of the 10 places.
      within(t, `${way}, arrived`, arrived, 9, 10 + BURST_FRAMES + leftMeanwhile);
    }
  });

  check('inFlight', 'a long fat link holds thousands of packets in flight', (t, readings, hostDrops) => {
    for (const { way, arrived, elapsedUs } of eachWay(readings)) {
      within(t, `${way}, arrived`, arrived, 2000 - hostDrops, 2000);
      within(t, `${way}, there and back, ms`, elapsedUs / 1000, 4000, Infinity);
    }
  });

  check('tcp', 'TCP crosses a long fat link, no faster than its rate', (t, readings) => {
    for (const { way, bytes, elapsedUs } of eachWay(readings)) {
      // iperf3 stops once it has written its 12 MB, and the send buffer may still hold 4.
      within(t, `${way}, bytes`, bytes, 7e6, Infinity);
      within(t, `${way}, Mbit/s`, (8 * bytes) / elapsedUs, 0, 100);
    }
  });
}

function within(t, what, value, least, most) {
  t.log(`${what}: ${Number(value.toFixed(2))}`);
  t.true(value >= least && value <= most, `${what}: ${value} is not from ${least} to ${most}`);
}

/** The readings of each direction, by their names without the prefix. */
function eachWay(readings) {
  return DIRECTIONS.map((way) => {
    const own = Object.entries(readings).filter(([name]) => name.startsWith(`${way}.`));
    return { way, ...Object.fromEntries(own.map(([name, [value]]) => [name.slice(way.length + 1), value])) };
  });
}
