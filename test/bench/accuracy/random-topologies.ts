import { seededRandom } from '../../../common/random.ts';
import { simulated } from '../../support/simulate.ts';

const [SMALLEST_BYTES, LARGEST_BYTES] = [500, 2 ** 20];
const [SLOWEST_BITS, FASTEST_BITS] = [56e3, 1e9];
/** On a link that takes longer over one reply, too few would end. */
const LONGEST_REPLY_SECONDS = 0.4;
/** The first topologies have these sizes and rates, so that every draw reaches the ends of both ranges. */
const CORNERS = [
  [SMALLEST_BYTES, SLOWEST_BITS],
  [SMALLEST_BYTES, FASTEST_BITS],
  [LARGEST_BYTES, FASTEST_BITS],
  [LARGEST_BYTES, 25e6],
];

/** The topology of this number. Every other one has `slowdown: auto`. */
export async function randomTopology(number, seed = 1) {
  const random = seededRandom(seed, `topology ${number}`);
  const between = (least, most) => least * (most / least) ** random();
  const oneOf = (...values) => values[Math.floor(random() * values.length)];

  const corner = CORNERS[number >> 1];
  const bits = corner?.[1] ?? Math.round(between(SLOWEST_BITS, FASTEST_BITS));
  const mostBytes = Math.min(LARGEST_BYTES, (bits * LONGEST_REPLY_SECONDS) / 8);
  const bytes = corner?.[0] ?? Math.round(between(SMALLEST_BYTES, mostBytes));
  const delayMs = random() < 0.5 ? 0 : Math.round(between(1, 40));
  const link = { rate: `${bits}bit`, delay: `${delayMs}ms` };
  const mechanism = oneOf('handoff', 'relay');
  const place = oneOf('clients', 'clients', 'cluster');
  const isOpen = random() < 0.5;
  // In one of four, the caches hold half of the files.
  const files = 40;
  const misses = random() < 0.25;

  const topology = {
    seed: 1 + number,
    mechanism,
    policy: oneOf('wrr', 'lard-r', 'p2c'),
    clients: { count: oneOf(1, 2, 4), ...(place === 'clients' && { link }) },
    frontend: place === 'cluster' && mechanism === 'relay' ? { link } : {},
    backends: {
      count: oneOf(1, 2, 4),
      cache: `${Math.ceil(files * bytes * (misses ? 0.5 : 2))}B`,
      ...(place === 'cluster' && mechanism === 'handoff' && { link }),
    },
    workload: { zipf: { files: misses ? files : 1, size: `${bytes}B` } },
  };
  const withLoad = (connections, workload) => ({
    ...topology,
    clients: { ...topology.clients, ...(connections && { connections }) },
    workload: { ...topology.workload, ...workload },
  });
  const connections = isOpen ? 32 : oneOf(1, 4, 16);
  const { throughput } = await simulated(withLoad(connections, { warmup: 200, requests: 1000 }));
  const rate = isOpen ? throughput * (0.2 + 0.6 * random()) : throughput;
  // About a thousand requests, if they take neither too short nor too long a time.
  const slowdown = number % 2 === 0 ? 'auto' : oneOf(1, 1, 2, 4);
  const seconds = Math.min(slowdown === 'auto' ? 6 : 8 / slowdown, Math.max(1, 1000 / rate));
  // If few requests end in a duration, one more or less is over 1% of them.
  const requests = Math.max(20, 5 * (isOpen ? 0 : connections), Math.round(rate * seconds));
  const workload = {
    ...(requests < 100 ? { requests } : { duration: `${seconds.toFixed(1)}s` }),
    warmup: '25%',
    ...(isOpen && { rate: `${rate.toPrecision(3) * 1}/s` }),
  };
  return {
    label: [
      isOpen ? workload.rate : `${connections} conn`,
      `${(bytes / 1024).toPrecision(3) * 1} KB${misses ? ' misses' : ''}`,
      `${(bits / 1e6).toPrecision(2) * 1} Mbit ${delayMs} ms`,
      mechanism,
    ].join(', '),
    topology: {
      ...withLoad(isOpen ? undefined : connections, workload),
      slowdown,
    },
  };
}
