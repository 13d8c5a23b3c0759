import { frame, unframer } from '../protocol/framing.ts';
import type { Codec } from '../protocol/messages.ts';
import type { Stream, StreamHandler } from './stream.ts';

/** Whole messages, in order, to and from another node. */
export class Channel<Message> {
  private readonly stream: Stream;

  constructor(
    private readonly codec: Codec<Message>,
    open: (handler: StreamHandler) => Stream,
    onMessage: (message: Message) => void,
    onLost: () => void,
  ) {
    this.stream = open({ onData: unframer(codec, onMessage), onEnd: onLost, onError: onLost });
  }

  send(message: Message): void {
    this.stream.write(frame(this.codec, message));
  }

  close(): void {
    this.stream.close();
  }
}
