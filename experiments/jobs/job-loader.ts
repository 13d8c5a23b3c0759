import type { Job } from '../../cluster/job/job.ts';
import { planReplay } from '../../cluster/job/plan.ts';
import { InputError } from '../../common/errors.ts';
import { formatNumber } from '../../common/numbers.ts';
import { architectureOf } from '../../topologies/parts/architectures.ts';
import type { Topology } from '../../topologies/topology.ts';
import type { WorkloadNeeds } from './log-workloads.ts';
import { type TriedCode, UsersCodeLoader } from './users-code.ts';
import { WorkloadLoader } from './workloads.ts';

/** Makes jobs. It reads each file once, so an edit during a sweep cannot change the later points. */
export class JobLoader {
  private readonly workloads = new WorkloadLoader();
  private readonly usersCode = new UsersCodeLoader();

  /** Says what will be loaded, so that one reading of a log can serve all of it. */
  expect(topologies: Topology[]): void {
    for (const topology of topologies) this.workloads.expect(needsOf(topology));
    this.usersCode.expect(topologies);
  }

  async load(topology: Topology): Promise<Job> {
    const spec = topology.workload;
    if (spec === undefined) {
      throw new InputError(
        'The topology has no workload, and a run needs one. Add, say:\n  workload: { trace: access.log }',
      );
    }
    const code = await this.usersCodeOf(topology);
    const loaded = await this.workloads.load(spec, topology.seed, needsOf(topology));
    const plan = planReplay(spec, loaded.workload);
    const { requests: asked = 0 } = spec;
    const available = plan.totalRequests - plan.warmupRequests;
    const tooShort = `workload.requests asks for ${formatNumber(asked)}, but the workload has only ${formatNumber(available)} to measure.`;
    const warnings = [...code.warnings, ...loaded.warnings, ...(available < asked ? [tooShort] : [])];
    return { ...loaded, ...code, warnings, topology, plan };
  }

  /** The user's modules that the topology names, and the warnings about them. */
  usersCodeOf(topology: Topology): Promise<TriedCode> {
    return this.usersCode.load(topology);
  }
}

function needsOf(topology: Topology): WorkloadNeeds {
  return {
    homes: architectureOf(topology).hasOrigin,
    durations: topology.workload?.service?.isRecorded,
    identities: topology.policy.module !== undefined,
    urls: topology.workload?.urls === 'logged' && topology.engine === 'emulate',
  };
}
