import type { Counters } from '../../cluster/counters/counters.ts';
import { Lateness } from '../host/lateness.ts';
import { decidersMachine } from '../host/machine.ts';
import type { Context, Program } from '../host/program.ts';
import { Port } from '../protocol/layout.ts';
import { createTransport } from '../transport/registry.ts';
import type { Transport } from '../transport/transport.ts';
import { CentralDecider } from '../../cluster/decide/central.ts';
import { type DecisionService, serveDecisions } from '../../cluster/decide/service.ts';

/** What a front-end and a dispatcher share. */
export interface DecidingNode extends DecisionService {
  transport: Transport;
}

/** It answers other nodes' questions from now on. */
export function startDeciding(context: Context): DecidingNode {
  const machine = decidersMachine(context);
  const transport = createTransport(context, machine);
  const decider = new CentralDecider(context);
  const node = { machine, transport, decider, lateness: new Lateness(context.loop) };
  transport.listen(Port.decisions, (pipe) => serveDecisions(pipe, node));
  return node;
}

export function programOf(
  { machine, transport, decider, lateness }: DecidingNode,
  ownCounters: () => Counters,
): Program {
  return {
    locate: (target) => decider.locate(target),
    sample: () => ({
      counters: {
        ...ownCounters(),
        ...transport.counters(),
        ...lateness.counters,
        cpuBusyMs: machine?.cpu.busyMs ?? 0,
      },
      gauges: { cpuQueue: machine?.cpu.length ?? 0, waiting: decider.dispatcher.waitingCount },
      loads: decider.loads(),
    }),
  };
}
