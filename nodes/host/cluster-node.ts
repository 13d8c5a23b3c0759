import type { Sample } from '../../cluster/counters/counters.ts';
import type { NodeSetup } from '../../cluster/decide/decider.ts';
import { chargesIn } from '../../cluster/hardware/charges.ts';
import { coresOf } from '../../cluster/hardware/cores.ts';
import { NodeCpu } from '../../cluster/hardware/node-cpu.ts';
import { restorePolicy } from '../../cluster/job/policy-notes.ts';
import { threadLimitsOf } from '../../cluster/job/server-threads.ts';
import { ClusterNode, peersIn } from '../../cluster/node.ts';
import { loadUsersPolicy } from '../../topologies/loader/user-policy.ts';
import { deciderOf } from '../../topologies/topology.ts';
import type { Workload } from '../../traces/workload.ts';
import { EmulatedPort } from '../transport/port.ts';
import type { Transport } from '../transport/transport.ts';
import { Lateness } from './lateness.ts';
import { type Context, ownHost, type Program } from './program.ts';
import { mapJournal, mapWorkload } from './workload.ts';

/** This host's node from cluster/, on a real transport. It answers other nodes from the start. */
export class EmulatedNode extends ClusterNode {
  readonly transport: Transport;
  readonly lateness: Lateness;

  constructor(
    readonly context: Context,
    hardware: Pick<NodeSetup, 'cpu' | 'machine' | 'cache' | 'activity'>,
  ) {
    const { topology, policyCode, loop, hosts, membership } = context;
    const lateness = new Lateness(loop);
    const port = new EmulatedPort(context, lateness);
    const notes = mapJournal('policies', context);
    super({
      ...hardware,
      ...peersIn(hosts),
      topology,
      host: ownHost(context),
      timeline: loop,
      port,
      membership,
      threadLimits: threadLimitsOf(topology),
      nowMs: () => loop.nowMs,
      workload: policyCode && stagedWorkload(),
      createUsersPolicy: loadUsersPolicy(policyCode),
      wrapper: notes && restorePolicy(notes, policyCode?.path ?? topology.policy.name),
    });
    this.transport = port.transport;
    this.lateness = lateness;
  }

  override sample(): Sample {
    const { cpu, machine } = this.setup;
    const { counters, loads } = super.sample();
    return {
      counters: { ...counters, ...this.transport.counters(), ...this.lateness.counters },
      gauges: {
        ...(cpu && { cpuQueue: cpu.resource.length }),
        ...(machine && { diskQueue: machine.diskQueue }),
      },
      loads,
    };
  }
}

/** Undefined if there is none, as under `exec`. */
export function stagedWorkload(): Workload | undefined {
  const workload = mapWorkload();
  return 'sizes' in workload ? workload : undefined;
}

/** A front-end or a dispatcher. It has no modelled CPU if its work costs nothing. */
export function startCentralNode(context: Context): EmulatedNode {
  const charges = chargesIn(context.topology);
  const { cpuSpeed } = deciderOf(context.topology)!;
  const isFree = charges === undefined || cpuSpeed === 'unlimited';
  const cpu = isFree
    ? undefined
    : new NodeCpu(coresOf(ownHost(context), context.topology, context.loop), charges, cpuSpeed);
  return new EmulatedNode(context, { cpu });
}

export function centralProgram(node: EmulatedNode, moreCounters?: () => Sample['counters']): Program {
  return {
    measureFrom: (startMs) => node.measureFrom(startMs),
    locate: (target) => ({ assigned: node.central!.nodesOf(target) }),
    sample() {
      const { counters, gauges, loads } = node.sample();
      return {
        counters: { ...counters, ...moreCounters?.() },
        gauges: { cpuQueue: 0, ...gauges, waiting: node.central!.controller.waitingCount },
        loads,
      };
    },
  };
}
