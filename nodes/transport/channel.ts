import type { Channel, ChannelListener } from '../../cluster/port.ts';
import type { Pipe } from '../io/pipe.ts';
import { frame, unframer } from '../protocol/framing.ts';
import type { Codec } from '../protocol/messages.ts';

/** A channel to another node, on a pipe. Its messages may be of any size. */
export class PipeChannel<Message> implements Channel<Message> {
  private pipe: Pipe | undefined;

  /** `connect` is called for the first message, and for the first after a loss. So nodes may start in any order. */
  constructor(
    private readonly codec: Codec<Message>,
    private readonly connect: () => Pipe,
    private readonly listener: ChannelListener<Message>,
  ) {}

  /** On a pipe that another node has opened. Once that is lost, what is sent goes nowhere. */
  static accept<Message>(codec: Codec<Message>, pipe: Pipe, listener: ChannelListener<Message>): void {
    new PipeChannel(codec, () => pipe, listener).open();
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
