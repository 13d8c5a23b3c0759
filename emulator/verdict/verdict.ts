import type { Observation } from '../../cluster/counters/observation.ts';
import { formatDuration, formatPercent, ratio } from '../../common/numbers.ts';
import { listOf } from '../../common/text.ts';
import { latencyOf } from '../../reports/metrics/latency.ts';
import type { Fidelity, Rates } from '../../reports/results.ts';
import { latencyInWords, LATENCY_NAMES } from '../../topologies/keys/slo-schema.ts';
import { followsRealClock, hasRealStorage, isOpenLoop, type Topology } from '../../topologies/topology.ts';
import { type AddedLatency, addedLatencyIn, addedTo } from './added-latency.ts';
import {
  excessOf,
  type Judged,
  latencyBehind,
  type Measure,
  MEASURES,
  metricOf,
  slowdownToStand,
} from './measures.ts';
import { sharesOfMachine, type Strain, strainsIn } from './strain.ts';

/** Other programs are at work if they use this much of the machine, and this part of the cluster's share, which may be the kernel's. */
const OTHERS_AT_WORK = { least: 0.08, ofOwn: 0.25 };
/** The most that a topology may set. */
const MOST_SLOWDOWN = 1000;

/** Which of a run's measures this machine, and not the topology, may have set. */
export class Verdict {
  readonly strains: Strain[];
  readonly added: AddedLatency;
  /** The measures to which too much was added. */
  readonly spoilt: Measure[];
  readonly measured: Judged;

  /** `predicted` has no part in what stands. It only helps to name a slowdown. */
  constructor(
    readonly seen: Observation,
    private readonly topology: Topology,
    private readonly predicted?: Rates,
    private readonly isOpen = isOpenLoop(topology.workload!),
  ) {
    const latencies = LATENCY_NAMES.map((name) => [name, latencyOf(seen.latencies, name).ms]);
    const latencyMs = Object.fromEntries(latencies);
    // The slowest requests may still be under way, and then a closed loop's timed ones have too low a mean.
    if (!isOpen) latencyMs.mean = Math.max(latencyMs.mean, seen.meanByLittleMs());
    this.measured = {
      throughput: ratio(1000 * seen.total('ended'), seen.spanMs),
      latencyMs,
      heldBackRatio: ratio(seen.total('heldBack'), seen.total('submitted')),
    };
    this.strains = strainsIn(seen, topology);
    this.added = addedLatencyIn(seen, topology);
    this.spoilt = MEASURES.filter((measure) => this.isSpoiltBy(this.added, measure));
  }

  isSpoiltBy(added: AddedLatency, measure: Measure): boolean {
    return this.seen.latencies.count > 0 && excessOf(measure, added, this.measured, this.isOpen) > 1;
  }

  /** Whether other programs used enough of the machine to have made timers late. */
  get isDisturbed(): boolean {
    const { own, others } = sharesOfMachine(this.seen);
    return others >= OTHERS_AT_WORK.least + OTHERS_AT_WORK.ofOwn * own;
  }

  /** The slowdown at which a measure would stand. Infinity if all of it is this machine's. */
  slowdownToMend(measure: Measure, added = this.added): number {
    const name = latencyBehind(measure);
    const measuredMs = this.measured.latencyMs[name]!;
    // The estimate of what was added errs on the high side, so it may be more than all.
    const trueMs = Math.min(
      measuredMs,
      this.predicted?.latencyMs[name] ?? Math.max(measuredMs - addedTo(name, added), measuredMs / 4),
    );
    const truth = { ...this.measured, latencyMs: { ...this.measured.latencyMs, [name]: trueMs } };
    return slowdownToStand(measure, added, truth, this.isOpen);
  }

  /** What is wrong with these measures, and the remedy. Empty if they stand. */
  reasonsAgainst(measures: Measure[]): string[] {
    const { strains, seen, topology } = this;
    // What a machine that cannot keep up adds is more than any estimate.
    const spoilt = strains.length > 0 ? [] : measures.filter((measure) => this.spoilt.includes(measure));
    const curable = strains.find(({ slowBy }) => slowBy !== undefined);
    const orAuto =
      topology.slowdown === 'auto' || followsRealClock(topology) || hasRealStorage(topology)
        ? ''
        : ', or to auto';
    const remedy = topology.hardware.costs ? ` Set slowdown above ${seen.slowdown}${orAuto}.` : '';
    return [
      ...strains.map((strain) => strain.reason + (strain === curable ? remedy : '')),
      ...(spoilt.length > 0 ? [`${this.describe(spoilt)} ${this.remedyFor(spoilt)}`.trim()] : []),
    ];
  }

  /** For results.json. A run is flagged as a whole only for the measures that it is about. */
  fidelityOf(subjects: Measure[]): Fidelity {
    const reasons = this.reasonsAgainst(subjects);
    const stands = (measure: Measure): boolean => this.strains.length === 0 && !this.spoilt.includes(measure);
    // The others are marked in tables and figures. These two are read so often that they get a warning too.
    const others = (['p50', 'p99'] as const).filter((measure) => !subjects.includes(measure));
    return {
      ok: reasons.length === 0,
      reasons,
      hostCpu: this.seen.hostBusy(),
      ...(this.seen.ownCores !== undefined && { cores: this.seen.ownCores }),
      measures: Object.fromEntries(MEASURES.map((measure) => [metricOf(measure), stands(measure)])),
      ...(this.strains.length === 0 && !others.every(stands) && { doubts: this.reasonsAgainst(others) }),
    };
  }

  /** Without a remedy. */
  describe(spoilt: Measure[]): string {
    const rounded = (ms: number): string => formatDuration(Number(ms.toPrecision(2)));
    const parts = [...new Set(spoilt.map(latencyBehind))].map(
      (name) =>
        `${rounded(addedTo(name, this.added))} to the ${latencyInWords(name)} of ${rounded(this.measured.latencyMs[name]!)}`,
    );
    const cause = this.topology.hardware.costs
      ? "This machine's work and late timers"
      : "This machine's late timers";
    const effect = spoilt.includes('throughput') ? ' That lowers the throughput too.' : '';
    return `${cause} may have added ${listOf(parts, 'and')}.${effect}`;
  }

  private remedyFor(spoilt: Measure[]): string {
    const { others } = sharesOfMachine(this.seen);
    const stopThem = this.isDisturbed
      ? `Other programs used ${formatPercent(others, 0)} of the CPU, so stop them. `
      : '';
    if (this.topology.hardware.costs === undefined) return stopThem;
    const slowdown = Math.max(...spoilt.map((measure) => this.slowdownToMend(measure)));
    return slowdown > MOST_SLOWDOWN
      ? `${stopThem}So little time is modelled that no slowdown would mend that. Use the simulator.`
      : `${stopThem}${stopThem ? 'Or set' : 'To mend that, set'} slowdown to ${slowdown}, which takes ${Number((slowdown / this.seen.slowdown).toPrecision(2))} times as long.`;
  }
}
