import { AcceptingMachine } from '../../cluster/hardware/node-cpu.ts';
import { Resource } from '../../cluster/hardware/resource.ts';
import { deciderOf } from '../../topologies/topology.ts';
import { chargesIn } from '../../cluster/hardware/charges.ts';
import type { Context } from './program.ts';

/** The modelled CPU of a front-end or a dispatcher. Undefined if its work costs nothing. */
export function decidersMachine({ topology, loop }: Context): AcceptingMachine | undefined {
  const [charges, { cpuSpeed }] = [chargesIn(topology), deciderOf(topology)!];
  return charges && cpuSpeed !== 'unlimited'
    ? new AcceptingMachine(new Resource(loop), charges, cpuSpeed)
    : undefined;
}
