import { allCodesIn, type PolicyCode, type UsersCode } from '../../policies/policy.ts';
import { tryInThread } from '../../simulator/threads/threads.ts';
import type { Topology } from '../../topologies/topology.ts';
import { compilePolicy } from './compile-policy.ts';

export interface TriedCode extends UsersCode {
  warnings: string[];
}

/** Compiles the user's modules, and tries them, so that a fault shows before any point runs. None runs in this thread. */
export class UsersCodeLoader {
  private readonly compiled = new Map<string, PolicyCode>();
  /** Of each trial that has passed. */
  private readonly warnings = new Map<string, string[]>();
  private expected: Topology[] = [];

  /** Says what will be loaded, so that one thread can try all of it. */
  expect(topologies: Topology[]): void {
    this.expected = this.expected.concat(topologies);
  }

  async load(topology: Topology): Promise<TriedCode> {
    const code = await this.codeOf(topology);
    if (allCodesIn(code).length === 0) return { ...code, warnings: [] };
    const key = trialKeyOf(topology);
    if (!this.warnings.has(key)) await this.tryAll([topology, ...this.expected.splice(0)]);
    return { ...code, warnings: this.warnings.get(key)! };
  }

  private async tryAll(topologies: Topology[]): Promise<void> {
    const distinct = new Map(topologies.map((topology) => [trialKeyOf(topology), topology]));
    const trials = [];
    for (const topology of distinct.values()) trials.push({ topology, ...(await this.codeOf(topology)) });
    const warnings = await tryInThread(trials);
    [...distinct.keys()].forEach((key, at) => this.warnings.set(key, warnings[at]));
  }

  private async codeOf({ policy, backends }: Topology): Promise<UsersCode> {
    const policyCode = policy.module && (await this.compile(policy.module.path));
    const replacementCodes = new Set<PolicyCode>();
    for (const { replacementModule } of backends)
      if (replacementModule) replacementCodes.add(await this.compile(replacementModule.path));
    return { policyCode, replacementCodes: [...replacementCodes] };
  }

  private async compile(path: string): Promise<PolicyCode> {
    if (!this.compiled.has(path)) this.compiled.set(path, await compilePolicy(path));
    return this.compiled.get(path)!;
  }
}

/** What a module is told as it starts, but for its random numbers. */
function trialKeyOf({ policy, backends }: Topology): string {
  return JSON.stringify([policy, backends]);
}
