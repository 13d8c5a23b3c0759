import { InputError } from '../../common/errors.ts';
import { formatNumber } from '../../common/numbers.ts';
import { backendsOf, type Topology } from '../../topologies/topology.ts';
import { compilePolicy } from '../../experiments/jobs/compile-policy.ts';
import { createPolicy } from '../decide/dispatch.ts';
import type { Glimpse } from '../counters/monitoring.ts';
import { planReplay, type ReplayPlan } from './plan.ts';
import type { PolicyCode } from '../../topologies/loader/user-policy.ts';
import { type LoadedWorkload, WorkloadLoader } from '../../experiments/jobs/workloads.ts';

/** One run: a point of an experiment with one seed, and all that it reads from files. */
export interface Job extends LoadedWorkload {
  topology: Topology;
  plan: ReplayPlan;
  policyCode?: PolicyCode;
}

export interface PlanOptions {
  /** The name of the way in which the emulator isolates hosts. */
  runtime: string;
  /** Something that the user may like to know now, but that does not touch the result. */
  onNote(text: string): void;
}

export interface JobOptions extends PlanOptions {
  /** `share` of the job is done. */
  onProgress(share: number, status: string): void;
  /** Says that the result is no longer wanted. */
  signal: AbortSignal;
  /** Where a NIC's capture goes. */
  captureFileOf(nic: string): string;
  /** Present if somebody is watching. */
  onGlimpse?(glimpse: Glimpse): void;
}

/** Makes jobs. It reads each file once, so an edit during a sweep cannot change the later points. */
export class JobLoader {
  private readonly workloads = new WorkloadLoader();
  private readonly policies = new Map<string, PolicyCode>();

  async load(topology: Topology): Promise<Job> {
    const spec = topology.workload;
    if (spec === undefined) {
      throw new InputError(
        'The topology has no workload, and a run needs one. Add, say:\n  workload: { trace: access.log }',
      );
    }
    const policyCode = await this.policyOf(topology);
    const loaded = await this.workloads.load(spec, topology.seed, topology.architecture === 'caches');
    const plan = planReplay(spec, loaded.workload);
    const { requests: asked = 0 } = spec;
    const available = plan.totalRequests - plan.warmupRequests;
    const tooShort = `workload.requests asks for ${formatNumber(asked)}, but the workload has only ${formatNumber(available)} to measure.`;
    const warnings = [...loaded.warnings, ...(available < asked ? [tooShort] : [])];
    return { ...loaded, warnings, topology, plan, policyCode };
  }

  /** The user's policy, if the topology has one. It is tried once, so that a fault shows before any point runs. */
  async policyOf(topology: Topology): Promise<PolicyCode | undefined> {
    const path = topology.policy.module?.path;
    if (path === undefined) return undefined;
    if (!this.policies.has(path)) this.policies.set(path, await compilePolicy(path));
    const policyCode = this.policies.get(path);
    createPolicy(
      { topology, policyCode, nowMs: () => 0 },
      backendsOf(topology).map(() => 0),
    );
    return policyCode;
  }
}
