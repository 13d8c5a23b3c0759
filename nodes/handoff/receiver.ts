import type { Pipe } from '../io/pipe.ts';
import { SystemError } from '../native/sys.ts';
import { type HandoffMessage, handoffMessages } from '../protocol/messages.ts';
import { Channel } from '../transport/channel.ts';
import type { Keeper, Kept } from './keeper.ts';
import { restore } from './tcp-repair.ts';

export interface HandoffTaker {
  keeper: Keeper;
  /** Gives the server its own descriptor of a connection. */
  serve(fd: number): void;
  /** A connection has come (+1) or closed (-1). */
  onLoad(change: number): void;
}

/** The taking side of TCP handoff, for one sender. It holds each connection to its end, and then says so. */
export function receiveHandoffs(pipe: Pipe, { keeper, serve, onLoad }: HandoffTaker): void {
  const connections = new Map<number, Kept>();

  function onMessage(message: HandoffMessage, channel: Channel<HandoffMessage>): void {
    const { id } = message;
    if (message.kind !== 'take') {
      // It may have closed while the sender's message was on its way.
      if (connections.has(id)) keeper.abort(connections.get(id)!);
      return;
    }
    let fd: number;
    try {
      fd = restore(message.take);
    } catch (error) {
      if (!(error instanceof SystemError)) throw error;
      return channel.send({ id, kind: 'refused', refused: error.message });
    }
    const onClosed = (): void => {
      connections.delete(id);
      onLoad(-1);
      channel.send({ id, kind: 'closed', closed: {} });
    };
    connections.set(id, { fd, clientClosed: message.take.clientClosed, onClosed });
    keeper.hold(connections.get(id)!);
    onLoad(+1);
    channel.send({ id, kind: 'taken', taken: {} });
    serve(fd);
  }

  Channel.accept(handoffMessages, pipe, { onMessage });
}
