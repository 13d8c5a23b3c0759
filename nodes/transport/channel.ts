import type { Pipe } from '../io/pipe.ts';
import { frame, unframer } from '../protocol/framing.ts';
import type { Codec } from '../protocol/messages.ts';

export interface ChannelListener<Message> {
  onMessage(message: Message, channel: Channel<Message>): void;
  /** The other node has gone. Messages that were on their way are dropped. */
  onLost?(): void;
}

/** Whole messages of any size, in order, to and from another node. */
export class Channel<Message> {
  private pipe: Pipe | undefined;

  /** `connect` is called for the first message, and for the first after a loss. So nodes may start in any order. */
  constructor(
    private readonly codec: Codec<Message>,
    private readonly connect: () => Pipe,
    private readonly listener: ChannelListener<Message>,
  ) {}

  /** On a pipe that another node has opened. Once that is lost, what is sent goes nowhere. */
  static accept<Message>(codec: Codec<Message>, pipe: Pipe, listener: ChannelListener<Message>): void {
    new Channel(codec, () => pipe, listener).open();
  }

  open(): Pipe {
    if (this.pipe) return this.pipe;
    const pipe = (this.pipe = this.connect());
    const onLost = (): void => {
      pipe.close();
      this.pipe = undefined;
      this.listener.onLost?.();
    };
    const onData = unframer(this.codec, (message) => this.listener.onMessage(message, this));
    pipe.handler = { onData, onEnd: onLost, onError: onLost };
    return pipe;
  }

  send(message: Message): void {
    const pipe = this.open();
    if (pipe.gather) pipe.gather(frame(this.codec, message));
    else pipe.write(frame(this.codec, message));
  }
}
