import { adoptMap } from '../faults/standby-map.ts';
import type { AcceptingMachine } from '../hardware/node-cpu.ts';
import type { Lateness } from '../../nodes/host/lateness.ts';
import type { Pipe } from '../../nodes/io/pipe.ts';
import { type DecisionMessage, decisionMessages } from '../../nodes/protocol/messages.ts';
import { Channel } from '../../nodes/transport/channel.ts';
import type { CentralDecider } from './central.ts';

export interface DecisionService {
  decider: CentralDecider;
  /** Absent when its work costs nothing. */
  machine: AcceptingMachine | undefined;
  lateness: Lateness;
}

/** Answers one other node's questions, on a front-end or a dispatcher. */
export function serveDecisions(pipe: Pipe, { decider, machine, lateness }: DecisionService): void {
  /** Those that it has been given. If it fails, it cannot release them. */
  const tickets = new Set<number>();
  let isLost = false;

  function onQuestion(
    message: DecisionMessage & { kind: 'ask' | 'batch' },
    channel: Channel<DecisionMessage>,
  ): void {
    const { ticket } = message;
    if (message.kind === 'batch')
      return decider.decideBatch(ticket, message.batch, (all) =>
        channel.send({ ticket, kind: 'choices', choices: { all } }),
      );
    const sendTo = (node: number): void => {
      if (isLost) return decider.release(ticket);
      tickets.add(ticket);
      channel.send({ ticket, kind: 'node', node });
    };
    const { target, origin, sizeBytes } = message.ask;
    decider.decide({ target, origin, sizeBytes, ticket, sendTo }, () =>
      channel.send({ ticket, kind: 'full', full: {} }),
    );
  }

  Channel.accept(decisionMessages, pipe, {
    onMessage(message, channel) {
      if (message.kind === 'ask' || message.kind === 'batch') {
        if (machine === undefined) return onQuestion(message, channel);
        return machine.answer(lateness.task(() => onQuestion(message, channel)));
      }
      machine?.talk();
      if (message.kind === 'release' && tickets.delete(message.ticket)) decider.release(message.ticket);
      if (message.kind === 'batchEnd') decider.endBatch(message.ticket);
      if (message.kind === 'caching') decider.servers!.hear(message.caching);
      if (message.kind === 'map') adoptMap(decider.dispatcher, message.map.numbers);
    },
    onLost() {
      isLost = true;
      for (const ticket of tickets) decider.release(ticket);
    },
  });
}
