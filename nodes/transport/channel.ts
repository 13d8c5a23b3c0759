import type { Pipe, PipeHandler } from '../io/pipe.ts';
import { frame, unframer } from '../protocol/framing.ts';
import type { Codec } from '../protocol/messages.ts';

export interface ChannelListener<Message> {
  onMessage(message: Message, channel: Channel<Message>): void;
  /** The other node has gone. A message that it had only begun is dropped. */
  onLost?(): void;
}

/** Whole messages of any size, in order, to and from another node. */
export class Channel<Message> {
  private readonly handler: PipeHandler;
  private pipe: Pipe | undefined;

  /** `connect` is called for the first message, so that nodes may start in any order. */
  constructor(
    private readonly codec: Codec<Message>,
    private readonly connect: () => Pipe,
    listener: ChannelListener<Message>,
  ) {
    const onLost = (): void => {
      this.pipe!.close();
      listener.onLost?.();
    };
    this.handler = {
      onData: unframer(codec, (message) => listener.onMessage(message, this)),
      onEnd: onLost,
      onError: onLost,
    };
  }

  /** On a pipe that another node has opened. */
  static accept<Message>(codec: Codec<Message>, pipe: Pipe, listener: ChannelListener<Message>): void {
    new Channel(codec, () => pipe, listener).open();
  }

  open(): Pipe {
    this.pipe ??= Object.assign(this.connect(), { handler: this.handler });
    return this.pipe;
  }

  send(message: Message): void {
    this.open().write(frame(this.codec, message));
  }
}
