import type { Job } from '../../cluster/job/job.ts';
import { createPolicy } from '../../cluster/decide/policy.ts';
import { createCache } from '../../cluster/hardware/create-cache.ts';
import { planReplay } from '../../cluster/job/plan.ts';
import { InputError } from '../../common/errors.ts';
import { formatNumber } from '../../common/numbers.ts';
import type { PolicyCode, UsersCode } from '../../policies/policy.ts';
import { loadUsersPolicy } from '../../topologies/loader/user-policy.ts';
import { loadUsersReplacements } from '../../topologies/loader/user-replacement.ts';
import { architectureOf } from '../../topologies/parts/architectures.ts';
import { backendsOf, type Topology } from '../../topologies/topology.ts';
import { compilePolicy } from './compile-policy.ts';
import type { WorkloadNeeds } from './log-workloads.ts';
import { WorkloadLoader } from './workloads.ts';

/** Makes jobs. It reads each file once, so an edit during a sweep cannot change the later points. */
export class JobLoader {
  private readonly workloads = new WorkloadLoader();
  private readonly policies = new Map<string, PolicyCode>();

  /** Says what will be loaded, so that one reading of a log can serve all of it. */
  expect(topologies: Topology[]): void {
    for (const topology of topologies) this.workloads.expect(needsOf(topology));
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
    const warnings = [...loaded.warnings, ...(available < asked ? [tooShort] : [])];
    return { ...loaded, warnings, topology, plan, ...code };
  }

  /** The user's modules that the topology names. Each is tried once, so that a fault shows before any point runs. */
  async usersCodeOf(topology: Topology): Promise<UsersCode> {
    return {
      policyCode: await this.policyOf(topology),
      replacementCodes: await this.replacementsOf(topology),
    };
  }

  private async policyOf(topology: Topology): Promise<PolicyCode | undefined> {
    const path = topology.policy.module?.path;
    if (path === undefined) return undefined;
    const policyCode = await this.compiled(path);
    createPolicy(
      { topology, createUsersPolicy: loadUsersPolicy(policyCode), nowMs: () => 0 },
      backendsOf(topology).map(() => 0),
    );
    return policyCode;
  }

  private async replacementsOf(topology: Topology): Promise<PolicyCode[]> {
    const codes = new Set<PolicyCode>();
    for (const group of topology.backends) {
      if (group.replacementModule === undefined) continue;
      const code = await this.compiled(group.replacementModule.path);
      createCache({ topology, usersReplacements: loadUsersReplacements([code]) }, group, 0);
      codes.add(code);
    }
    return [...codes];
  }

  private async compiled(path: string): Promise<PolicyCode> {
    if (!this.policies.has(path)) this.policies.set(path, await compilePolicy(path));
    return this.policies.get(path)!;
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
