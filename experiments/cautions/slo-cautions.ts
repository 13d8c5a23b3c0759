import {
  countOf,
  formatDuration,
  formatNumber,
  formatPercent,
  formatRate,
  formatShare,
  sum,
} from '../../common/numbers.ts';
import { mean } from '../../common/statistics.ts';
import { listOf } from '../../common/text.ts';
import { timedCountOf } from '../../reports/metrics/latency.ts';
import {
  isLowerBound,
  isSloFlagged,
  type Measurement,
  type Repeated,
  type Trial,
} from '../../reports/results.ts';
import { PERCENTILES } from '../../topologies/keys/slo-schema.ts';
import type { Topology } from '../../topologies/topology.ts';
import { FEWEST_IN_A_TRIAL } from '../max-rate.ts';
import { isWithin, latencyBoundsOf, unansweredShareOf } from '../slo.ts';

/** The rule of three: if none of 3 / p requests is bad, their share is under p with 95% confidence. */
const RULE_OF_THREE = 3;
/** A backlog that starts this many times as long as it ends, and with at least so many more, was left by the start. */
const DRAINING = { factor: 2.5, requests: 3 };
/** How far an emulated `maxRate` may be from the simulated one without a warning. */
const MOST_DIFFERENCE = 0.15;

type Result = Measurement & Repeated;

/** One seed's search. */
interface Search {
  seed: number;
  maxRate: number;
  trials: Trial[];
  /** The lowest above `maxRate` that missed. */
  missed?: Trial;
}

/** What a point missed of `slo`, and reasons to doubt that it met it, or that its `maxRate` is the cluster's. */
export function sloCautions(result: Result, topology: Topology): string[] {
  if (result.meetsSlo === undefined) return [];
  const checks = result.search
    ? [
        noRateMeets,
        tooFew,
        noRateMisses,
        shortDrain,
        coldCaches,
        unevenEdge,
        coarseSearch,
        disagreement,
        wrongBytes,
      ]
    : [misses, tooFew];
  return checks.flatMap((check) => check(result, topology));
}

function misses(result: Result, topology: Topology): string[] {
  if (result.meetsSlo) return [];
  const doubt = isSloFlagged(result) ? " That is flagged, so the miss may be this machine's." : '';
  return [
    `The SLO is missed${result.runs ? ' with at least one seed' : ''}: ${whatWasMissed(result, topology)}.${doubt}`,
  ];
}

function whatWasMissed(result: Result, topology: Topology): string {
  const { sloMisses = [], runs, latencyDistribution } = result;
  const latencies = latencyBoundsOf(topology)
    .filter(([name]) => sloMisses.includes(`latencyMs.${name}`))
    .map(([name, boundMs]) => {
      const worstMs = Math.max(...(runs ?? [result]).map(({ latencyMs }) => latencyMs[name]!));
      const objective = `slo.${name} is ${formatDuration(boundMs)}`;
      if (isWithin(worstMs, boundMs))
        return `${objective}, and that latency rests on requests that got no answer`;
      const atLeast = isLowerBound(result, `latencyMs.${name}`) ? 'at least ' : '';
      return `${objective}, and ${runs ? 'the worst seed' : 'the run'} had ${atLeast}${formatDuration(worstMs)}`;
    });
  const others = {
    errors: () =>
      `slo.errors is ${formatShare(topology.slo!.errors!)}, and ${formatShare(unansweredShareOf(latencyDistribution!))} ` +
      `of ${runs ? "all seeds'" : 'the'} requests got no answer`,
    capacity: () => "the rate is over the cluster's capacity",
    requests: () => 'no request was timed',
    drain: () => 'the run did not wait for its last requests, so raise workload.drain',
  };
  const rest = Object.entries(others).filter(([name]) => sloMisses.includes(name));
  return [...latencies, ...rest.map(([, words]) => words())].join('; ');
}

function tooFew({ latencyDistribution }: Result, topology: Topology): string[] {
  const timed = timedCountOf(latencyDistribution!) / topology.repeat;
  const shares = latencyBoundsOf(topology).map(([name]): [string, number] => [
    name,
    name === 'mean' ? 0 : 1 - PERCENTILES[name],
  ]);
  // No number of requests shows that a share is 0, so such an objective is taken to be about this run.
  const unshown = [...shares, ['errors', topology.slo!.errors ?? 0] as const]
    .map(([name, share]) => ({ name, needed: share > 0 ? Math.round(RULE_OF_THREE / share) : 0 }))
    .filter(({ needed }) => timed < needed);
  if (unshown.length === 0) return [];
  const needs = unshown.map(({ name, needed }) => `slo.${name} needs ${formatNumber(needed)}`);
  return [
    `Only ${countOf(Math.round(timed), 'request')} were timed${topology.repeat > 1 ? ' for each seed' : ''}, ` +
      `too few to show that the SLO holds: ${listOf(needs, 'and')}. Measure for longer.`,
  ];
}

function noRateMeets(result: Result, topology: Topology): string[] {
  const failed = searchesOf(result).filter(({ maxRate }) => maxRate === 0);
  if (failed.length === 0) return [];
  const lowest = Math.max(...failed.map(({ missed }) => missed!.rate));
  const { durationMs = Infinity } = topology.workload!;
  const advice =
    Math.round((lowest * durationMs) / 1000) <= FEWEST_IN_A_TRIAL
      ? 'A lower rate might meet it, but would have too few requests to tell. Raise workload.duration, or loosen slo.'
      : result.engine === 'emulate'
        ? 'A lower rate might meet it, but would take long to emulate. Try one as workload.rate, or loosen slo.'
        : 'The cluster is then all but idle, so loosen slo.';
  return [
    `No rate that was tried meets the SLO${withSeeds(failed, result)}, so maxRate counts as 0, and the other results ` +
      `are those of the lowest, ${formatRate(lowest)}: ${whatWasMissed(result, topology)}. ${advice}`,
  ];
}

function noRateMisses(result: Result): string[] {
  if (searchesOf(result).every(({ missed }) => missed)) return [];
  return [
    'Even the highest rate that can be asked for met the SLO, so maxRate is only a lower bound. Measure for longer.',
  ];
}

function shortDrain(result: Result): string[] {
  if (!searchesOf(result).some(({ missed }) => missed?.sloMisses!.includes('drain'))) return [];
  return [
    'A higher rate missed the SLO only because the run did not wait for its last requests, so maxRate is only a lower bound. Raise workload.drain.',
  ];
}

function coldCaches(result: Result, { workload }: Topology): string[] {
  const readsDisks = result.hosts.some(({ diskUtilization = 0 }) => diskUtilization > 0);
  if (Object.values(workload!.warmup)[0] === 0 && (readsDisks || result.caches))
    return [
      'The caches start empty and there is no warm-up, so maxRate is that of a cluster that is filling them. Set workload.warmup.',
    ];
  const backlogs = searchesOf(result).flatMap(({ missed }) => (missed ? [missed.backlog] : []));
  const [first, , third, last] = [0, 1, 2, 3].map((quarter) => mean(backlogs.map((one) => one[quarter])));
  const level = Math.max(third, last);
  if (!(first > DRAINING.factor * level && first > level + DRAINING.requests)) return [];
  return [
    `Just above maxRate, the queues fell from ${formatNumber(first)} to ${formatNumber(last)} requests in the measured part. ` +
      'If the start left them, as cold caches do, maxRate is too low. Warm up for longer.',
  ];
}

function unevenEdge(result: Result): string[] {
  const chance = result.interval95?.maxRate ?? 0;
  return searchesOf(result)
    .flatMap(({ maxRate, trials }) =>
      trials
        .filter(({ rate, meetsSlo }) => !meetsSlo && rate < maxRate - chance)
        .map(
          ({ rate }) =>
            `${formatRate(maxRate)} met the SLO, but ${formatRate(rate)} missed it, so chance has a part in maxRate. Measure for longer, or raise repeat.`,
        ),
    )
    .slice(0, 1);
}

function coarseSearch(result: Result): string[] {
  const gaps = searchesOf(result).map(({ maxRate, missed }) =>
    missed && maxRate > 0 ? missed.rate / maxRate - 1 : 0,
  );
  if (result.engine !== 'emulate' || sum(gaps) === 0) return [];
  return [
    `An emulated search takes coarse steps, so the highest rate may be up to ${formatPercent(Math.max(...gaps))} above maxRate.`,
  ];
}

function disagreement({ maxRate, simulated }: Result): string[] {
  const expected = simulated?.maxRate;
  if (expected === undefined || Math.abs(maxRate! - expected) <= MOST_DIFFERENCE * expected) return [];
  return [
    `The emulator and the simulator disagree on maxRate: ${formatRate(maxRate!)} against ${formatRate(expected)}. ` +
      'A longer run, or repeat, shows whether it is chance.',
  ];
}

function wrongBytes({ search, corrupt }: Result): string[] {
  const inOthers = sum(search!.map((trial) => trial.corrupt ?? 0)) - corrupt;
  return inOthers > 0
    ? [`At other rates of the search, ${countOf(inOthers, 'request')} got the wrong bytes.`]
    : [];
}

function searchesOf({ search, runs, maxRate }: Result): Search[] {
  return (runs ?? [{ seed: search![0].seed, maxRate }]).map(({ seed, maxRate = 0 }) => {
    const trials = search!.filter((trial) => trial.seed === seed).sort((a, b) => a.rate - b.rate);
    return {
      seed,
      maxRate,
      trials,
      missed: trials.find(({ rate, meetsSlo }) => !meetsSlo && rate > maxRate),
    };
  });
}

function withSeeds(searches: Search[], { runs }: Result): string {
  const seeds = searches.map(({ seed }) => String(seed));
  return runs ? ` with seed${seeds.length > 1 ? 's' : ''} ${listOf(seeds, 'and')}` : '';
}
