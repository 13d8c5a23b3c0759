import { bootGuest } from '../../system/netem/guest/guest.ts';
import { measureLinks, measureModem, withDelayLine } from '../../system/netem/measure.ts';
import { isWithin, median, percentOff, report } from '../support.ts';

// The guest's processor is software, so links are slowed until it keeps up. The delay line gets the same slowdowns.
const SLOWDOWN = { links: 4, fastLink: 16 };
/** A queue of 1,000 frames at 10 Mbit. Reno halves its window when that is full, and then grows it very slowly. */
const HALF_A_QUEUE_MS = (500 * 1514 * 8) / 10_000;

/** Each measure's value, in emulated time, beside what theory or the simulator gives and how far it may be from that. */
async function measureWith(run) {
  const { links: slowdown, fastLink } = SLOWDOWN;
  const { readings } = await measureLinks(
    run,
    {
      delay: { link: { delay: '10ms' }, probe: 'round_trips 41 0.2' },
      idle: { link: { rate: '56kbit' }, probe: 'round_trips 21 0.2' },
      jitter: { link: { delay: '20ms', jitter: '15ms' }, probe: 'round_trips 200 0.15' },
      loss: { link: { loss: '10%' }, probe: 'burst up 5000' },
      plain: { link: {}, probe: ':' },
      shared: {
        host: 'backend1',
        link: { rate: '10Mbit', delay: '1ms' },
        probe: `beside_download ${10 * slowdown} 5`,
      },
    },
    slowdown,
  );
  const goodput = { link: { rate: '100Mbit', delay: '5ms', queue: 100 }, probe: 'goodput up 12' };
  const { readings: fast } = await measureLinks(run, { goodput }, fastLink);
  const far = [
    'slowdown=1',
    'capture=client1',
    'clients={count: 1, link: {delay: 100ms}}',
    'workload.rate=2/s',
    'workload.warmup=0',
  ];
  const { handshakesMs } = await measureModem(run, far);
  const { point } = await measureModem(run, []);

  const roundTripsMs = ({ roundTripMs }) => roundTripMs.map((ms) => ms / slowdown);
  return {
    '10 ms: round trip, ms': [median(roundTripsMs(readings.delay)), 20, 0.05],
    '56 kbit, idle: round trip of 98 bytes, ms': [
      median(roundTripsMs(readings.idle)),
      (2 * 98 * 8) / 56,
      0.05,
    ],
    // Half of all sums of two delays, each uniform within ±15 ms, are this close to their mean.
    '20 ms ± 15 ms: median jitter, ms': [
      median(roundTripsMs(readings.jitter).map((ms) => Math.abs(ms - 40))),
      15 * (2 - Math.SQRT2),
      0.25,
    ],
    '10% loss: lost, %': [100 * (1 - readings.loss['up.arrived'][0] / 5000), 10, 0.15],
    '100 Mbit, 5 ms: TCP, Mbit/s': [
      (fastLink * fast.goodput['up.kbit'][0]) / 1000,
      (100 * 1448) / 1514,
      0.02,
    ],
    '10 Mbit: a small request beside a download, ms': [
      (1000 * median(readings.shared.smallSeconds)) / slowdown,
      HALF_A_QUEUE_MS,
      0.1,
    ],
    '100 ms: SYN to SYN-ACK in a capture, ms': [median(handshakesMs), 200, 0.05],
    'modems: median latency, ms': [point.latencyMs.p50, point.simulated.latencyMs.p50, 0.1],
  };
}

export async function shapers() {
  const byDelayLine = await measureWith(withDelayLine);
  const guest = await bootGuest();
  const byNetem = await measureWith(guest.batonnet).finally(guest.close);
  const rows = Object.entries(byDelayLine).map(([what, [delayLine, expected, share]]) => {
    const values = [byNetem[what][0], delayLine];
    return [
      what,
      expected.toFixed(1),
      ...values.map((value) => `${value.toFixed(1)} (${percentOff(value, expected)})`),
      values.every((value) => isWithin(value, expected, share)),
    ];
  });
  report(
    'Links under both shapers',
    ['measure', 'expected', `netem, on ${guest.release}`, 'delay line'],
    rows,
  );
}
