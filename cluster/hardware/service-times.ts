import { randomAt, streamOf } from '../../common/random.ts';
import { NO_REQUEST } from '../../policies/policy.ts';
import type { ServiceSpec, Topology } from '../../topologies/topology.ts';
import { placeOf, type RecordedWorkload, type Workload } from '../../traces/workload.ts';

/**
 * The CPU time that `workload.service` gives each request. It depends only on the seed and the request's place in the
 * workload, so it is the same in both engines, under every policy, and at every attempt.
 */
export class ServiceTimes {
  private readonly shares: number;
  private readonly times: number;
  private readonly angles: number;

  constructor(
    private readonly spec: ServiceSpec,
    seed: number,
    private readonly workload: Workload,
  ) {
    this.shares = streamOf(seed, 'requests with a service time');
    this.times = streamOf(seed, 'service times');
    this.angles = streamOf(seed, 'angles for normal numbers');
  }

  /** At a CPU speed of 1. */
  msOf(request: number): number {
    if (!this.appliesTo(request)) return 0;
    const { constantMs, exponentialMs, lognormal, pareto, bimodal } = this.spec;
    /** In (0, 1]. */
    const uniform = 1 - randomAt(this.times, request);
    if (constantMs !== undefined) return constantMs;
    if (exponentialMs !== undefined) return -exponentialMs * Math.log(uniform);
    if (bimodal) return uniform <= bimodal.share ? bimodal.slowMs : bimodal.fastMs;
    if (pareto) return (pareto.meanMs * (1 - 1 / pareto.alpha)) / uniform ** (1 / pareto.alpha);
    if (lognormal === undefined)
      return (this.workload as RecordedWorkload).durationsMs![placeOf(this.workload, request)] ?? 0;
    // Box and Muller's method.
    const normal = Math.sqrt(-2 * Math.log(uniform)) * Math.cos(2 * Math.PI * randomAt(this.angles, request));
    return lognormal.meanMs * Math.exp(lognormal.sigma * normal - lognormal.sigma ** 2 / 2);
  }

  /** Whether the CPU time makes its reply, so that it touches neither the cache nor a disk. */
  isDynamic(request: number): boolean {
    return !this.spec.isCacheable && this.appliesTo(request);
  }

  private appliesTo(request: number): boolean {
    return request !== NO_REQUEST && randomAt(this.shares, request) < this.spec.share;
  }
}

/** Undefined if requests cost only their bytes. */
export function serviceTimesOf(
  { workload: spec, seed }: Topology,
  workload?: Workload,
): ServiceTimes | undefined {
  if (spec?.service === undefined || workload === undefined) return undefined;
  return new ServiceTimes(spec.service, seed, workload);
}
