import { FRONT_ENDS, loadWithWrk, poolingHaproxy, SIZES, withClusters } from './front-ends.ts';
import { median, report } from '../support.ts';

const [TURNS, SECONDS, WARMUP_SECONDS] = [7, 2, 20];
/** Against HAProxy: the least rate, and the most front-end CPU time. */
const TARGETS = {
  handoff: { rate: { '8KB': 0.95, '64KB': 1.1, '1MB': 1.5 }, frontendMs: { '64KB': 1, '1MB': 0.3 } },
  relay: { rate: { '8KB': 0.8, '64KB': 0.8, '1MB': 0.8 } },
};
const POOLING = 'HAProxy, pooling';
/** Relay keeps its connections to the back-ends open, so its peer does too. */
const peerOf = (name) => (name === 'relay' ? POOLING : 'HAProxy');
const MEASURES = {
  rate: ['Requests a second', 0],
  frontendMs: ["The front-end's CPU time for a request, in ms", 3],
};
const SPENDERS = { clientMs: 'wrk', frontendMs: 'front-end', agentsMs: 'agents', serverMs: 'Apache' };

export async function haproxy() {
  const frontEnds = { ...FRONT_ENDS, [POOLING]: poolingHaproxy() };
  const [names, sizes] = [Object.keys(frontEnds), Object.keys(SIZES)];
  const turns = [];
  await withClusters(Object.entries(frontEnds), async (clusters) => {
    // V8 has compiled a back-end's agent only after some 10,000 requests.
    for (const name of names) await loadWithWrk(clusters[name], '8KB', WARMUP_SECONDS);
    for (let turn = 0; turn < TURNS; turn++) {
      for (const size of sizes) {
        const results = { size };
        for (const name of turn % 2 ? names.toReversed() : names)
          results[name] = await loadWithWrk(clusters[name], size, SECONDS);
        turns.push(results);
      }
    }
  });

  for (const [measure, [title, digits]] of Object.entries(MEASURES)) {
    const rowOf = (name, size) => {
      const ofSize = turns.filter((turn) => turn.size === size);
      // Within each turn, since this machine's own speed may drift.
      const ratios = ofSize.map((turn) => turn[name][measure] / turn[peerOf(name)][measure]);
      const target = TARGETS[name.split(',')[0]]?.[measure]?.[size];
      const isMet = measure === 'rate' ? median(ratios) >= target : median(ratios) <= target;
      return [
        `${size}, ${name}`,
        median(ofSize.map((turn) => turn[name][measure])).toFixed(digits),
        median(ratios).toFixed(2),
        `${Math.min(...ratios).toFixed(2)} to ${Math.max(...ratios).toFixed(2)}`,
        target ?? '–',
        target === undefined ? '–' : isMet,
      ];
    };
    report(
      `${title}: medians of ${TURNS} turns`,
      ['', 'value', 'times its peer', 'range', 'bound'],
      sizes.flatMap((size) => names.map((name) => rowOf(name, size))),
    );
  }

  const spent = (name, size) =>
    Object.keys(SPENDERS).map((key) =>
      median(turns.filter((turn) => turn.size === size).map((turn) => turn[name][key])).toFixed(3),
    );
  report(
    'Where the CPU time of a request goes, in ms',
    ['', ...Object.values(SPENDERS)],
    sizes.flatMap((size) => names.map((name) => [`${size}, ${name}`, ...spent(name, size), '–'])),
  );
}
