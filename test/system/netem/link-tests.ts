import { measureLinks, measureModem } from './measure.ts';

// A busy machine can only make a packet later, so no bound here limits how late one is. The benchmark "shapers" does.

const SLOWDOWN = 2;
const FRAME_BITS = 1514 * 8;

const MEASUREMENTS = {
  delay: { link: { delay: '50ms' }, probe: 'round_trips 3 0.2' },
  idleModem: { link: { rate: '8kbit' }, probe: 'round_trips 2 1' },
  jitter: { link: { delay: '100ms', jitter: '75ms' }, probe: 'round_trips 100 0.002' },
  spread: { link: { delay: '20ms', jitter: '20ms' }, probe: 'round_trips 30 0.17' },
  loss: { link: { loss: '30%' }, probe: 'each_way burst 500' },
  rate: { link: { rate: '1Mbit', delay: '1ms' }, probe: 'both_ways_at_once burst 100' },
  lossAndRate: { link: { rate: '1Mbit', loss: '50%' }, probe: 'burst up 200' },
  queue: { link: { rate: '200kbit', delay: '100ms', queue: 10 }, probe: 'each_way burst 100' },
  // The queue holds the whole burst, so no late timer can overflow it.
  inFlight: { link: { rate: '1Gbit', delay: '2s', queue: 5000 }, probe: 'burst up 1500' },
  // At this rate, these frames would outlast the probes' patience.
  fillQueue: { link: { rate: '8kbit' }, probe: 'send up 100' },
  reshaped: { link: { rate: '10Mbit' }, probe: 'collect up' },
  // Fast enough for hosts to send several segments as one packet.
  tcp: { link: { rate: '200Mbit', delay: '10ms' }, probe: 'download large' },
  shared: { host: 'backend1', link: { rate: '1Mbit', queue: 20 }, probe: 'beside_download 3 2' },
};

/** The tests that a link must pass under every shaper. `run` is a `batonnet` that has this one. */
export function testLinks(test, shaper, run) {
  let measured;
  const check = (name, title, assert) =>
    test.serial(`${shaper}: ${title}`, async (t) => {
      const results = await (measured ??= measureLinks(run, MEASUREMENTS, SLOWDOWN));
      t.is(results.shaper, shaper);
      assert(t, results.readings[name]);
    });

  check('delay', 'no packet beats the delay, which slowdown multiplies', (t, { roundTripMs }) => {
    within(t, 'least round trip, ms', Math.min(...roundTripMs) / SLOWDOWN, 100, Infinity);
  });

  check('idleModem', 'a small packet on an idle link takes its transmission time', (t, { roundTripMs }) => {
    // A ping is 98 bytes each way, at a byte a millisecond.
    within(t, 'least round trip, ms', Math.min(...roundTripMs) / SLOWDOWN, 196, Infinity);
  });

  check('spread', 'jitter spreads delays', (t, { roundTripMs }) => {
    const sorted = roundTripMs.map((ms) => ms / SLOWDOWN).sort((a, b) => a - b);
    // It is 23 ms on average.
    within(t, 'interquartile range, ms', sorted[22] - sorted[7], 5, Infinity);
  });

  check('jitter', 'jitter keeps packets in order, and takes off no more than itself', (t, readings) => {
    within(t, 'least round trip, ms', Math.min(...readings.roundTripMs) / SLOWDOWN, 50, Infinity);
    t.deepEqual(
      readings.sequence.slice(0, 100),
      Array.from({ length: 100 }, (_, index) => index + 1),
    );
  });

  check('loss', 'loss holds in each direction', (t, readings) => {
    // 350 of 500, with a standard deviation of 10.
    for (const { way, arrived } of eachWay(readings)) within(t, `${way}, arrived`, arrived, 295, 405);
  });

  check('rate', 'no burst beats the rate, which slowdown divides', (t, readings) => {
    for (const { way, arrived, elapsedUs } of eachWay(readings)) {
      t.is(arrived, 100);
      within(t, `${way}, Mbit/s`, (SLOWDOWN * arrived * FRAME_BITS) / elapsedUs, 0, 1);
    }
  });

  check('lossAndRate', 'packets that are lost use up the rate too', (t, readings) => {
    // Half of 200, with a standard deviation of 7. If lost packets were free, the rest would get 1 Mbit/s.
    const [{ arrived, elapsedUs }] = eachWay(readings);
    within(t, 'arrived', arrived, 62, 138);
    within(t, 'Mbit/s', (SLOWDOWN * arrived * FRAME_BITS) / elapsedUs, 0, 0.7);
  });

  check('queue', 'a queue holds what it should, and drops the rest', (t, readings) => {
    for (const { way, arrived, sendingUs } of eachWay(readings)) {
      const leftMeanwhile = Math.ceil((0.2 * sendingUs) / SLOWDOWN / FRAME_BITS);
      // Ten wait while one is sent. A late ping may take one of the places.
      within(t, `${way}, arrived`, arrived, 10, 11 + leftMeanwhile);
    }
  });

  check('inFlight', 'a long fat link holds more than a thousand packets in flight', (t, readings) => {
    const [{ arrived, elapsedUs }] = eachWay(readings);
    t.is(arrived, 1500);
    within(t, 'there and back, ms', elapsedUs / 1000 / SLOWDOWN, 4000, Infinity);
  });

  check('reshaped', 'packets that wait when a link changes go on at its new rate', (t, readings) => {
    t.deepEqual(readings['up.arrived'], [100]);
  });

  check(
    'tcp',
    'a file crosses a fast link intact, in no fewer round trips than slow start needs',
    (t, readings) => {
      // One for the handshake, and seven for 691 segments from a window of 10.
      within(t, 'ms', (1000 * readings.downloadSeconds[0]) / SLOWDOWN, 8 * 20, Infinity);
    },
  );

  check('shared', "a download fills the queue, because that is not on the sender's NIC", (t, readings) => {
    // A sender is held back by its own NIC's queue, and so never overflows it.
    within(t, 'segments sent again', readings.sentAgain[0], 1, Infinity);
    // Reno keeps between 10 and 20 frames of 12 ms in the queue.
    within(
      t,
      "a small request's wait, ms",
      (1000 * Math.max(...readings.smallSeconds)) / SLOWDOWN,
      100,
      Infinity,
    );
  });

  test.serial(
    `${shaper}: a reply takes its time on a modem, and a capture shows the whole round trip`,
    async (t) => {
      const few = [
        'slowdown=1',
        'capture=client1',
        'clients.count=1',
        'workload.rate=1/s',
        'workload.warmup=0',
        'workload.duration=4s',
      ];
      const { point, handshakesMs } = await measureModem(run, few);
      t.like(point, { shaper, errors: 0 });
      // 50 ms and 74 bytes each way.
      within(t, 'from SYN to SYN-ACK, ms', handshakesMs[0], 121.1, Infinity);
      // And 50 ms each way again, with 176 bytes up and 1,403 down.
      within(t, 'median, ms', point.latencyMs.p50, 440, Infinity);
    },
  );
}

function within(t, what, value, least, most) {
  t.log(`${what}: ${Number(value.toFixed(2))}`);
  t.true(value >= least && value <= most, `${what}: ${value} is not from ${least} to ${most}`);
}

/** The readings of each direction, by their names without the prefix. */
function eachWay(readings) {
  return ['up', 'down'].map((way) => {
    const own = Object.entries(readings).filter(([name]) => name.startsWith(`${way}.`));
    return { way, ...Object.fromEntries(own.map(([name, [value]]) => [name.slice(way.length + 1), value])) };
  });
}
