import { CentralDecider } from '../decide/central.ts';
import { serveDecisions } from '../decide/service.ts';
import { Lateness } from '../host/counters.ts';
import { decidersMachine } from '../host/machine.ts';
import { runProgram } from '../host/program.ts';
import { Port } from '../protocol/layout.ts';
import { createTransport } from '../transport/registry.ts';

// A node that only decides.
runProgram((context) => {
  const machine = decidersMachine(context);
  const transport = createTransport(context, machine);
  const decider = new CentralDecider(context);
  const lateness = new Lateness(context.loop);
  transport.listen(Port.decisions, (pipe) => serveDecisions(pipe, { decider, machine, lateness }));
  return {
    locate: (target) => decider.locate(target),
    sample: () => ({
      counters: {
        ...decider.counters(),
        ...transport.counters(),
        ...lateness.counters,
        cpuBusyMs: machine?.cpu.busyMs ?? 0,
      },
      gauges: { cpuQueue: machine?.cpu.length ?? 0, waiting: decider.dispatcher.waitingCount },
      loads: decider.loads(),
    }),
  };
});
