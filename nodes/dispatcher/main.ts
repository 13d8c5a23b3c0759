import { CentralDecider } from '../decide/central.ts';
import { Lateness } from '../host/counters.ts';
import { decidersMachine } from '../host/machine.ts';
import { runProgram } from '../host/program.ts';
import { Port } from '../protocol/layout.ts';
import { type DecisionMessage, decisionMessages } from '../protocol/messages.ts';
import { Channel } from '../transport/channel.ts';
import { createTransport } from '../transport/registry.ts';

// A node that only decides.
runProgram((context) => {
  const machine = decidersMachine(context);
  const transport = createTransport(context, machine);
  const decider = new CentralDecider(context);
  const lateness = new Lateness(context.loop);

  function onMessage(message: DecisionMessage, channel: Channel<DecisionMessage>): void {
    if (message.kind !== 'ask') {
      machine?.talk();
      if (message.kind === 'release') decider.release(message.release);
      if (message.kind === 'caching') decider.servers!.hear(message.caching);
      return;
    }
    const { id, ask } = message;
    const { target, origin, sizeBytes } = ask;
    const run = (): void => {
      if (machine) lateness.note();
      const sendTo = (node: number): void => channel.send({ id, kind: 'node', node });
      decider.decide({ target, origin, sizeBytes, sendTo }, () =>
        channel.send({ id, kind: 'full', full: {} }),
      );
    };
    if (machine) machine.answer({ run });
    else run();
  }

  transport.listen(Port.decisions, (pipe) => Channel.accept(decisionMessages, pipe, { onMessage }));
  return {
    sample: () => ({
      counters: {
        ...decider.counters(),
        ...transport.counters(),
        ...lateness.counters,
        cpuBusyMs: machine?.cpu.busyMs ?? 0,
      },
    }),
  };
});
