import type { Codec } from './messages.ts';

const LENGTH_BYTES = 4;

/** A message as it goes on a stream: its length, then its bytes. */
export function frame<Message>(codec: Codec<Message>, message: Message): Buffer {
  const body = codec.encode(message);
  const framed = Buffer.allocUnsafe(LENGTH_BYTES + body.length);
  framed.writeUInt32BE(body.length);
  framed.set(body, LENGTH_BYTES);
  return framed;
}

/** Returns a function that takes a stream's bytes, cut anywhere, and passes on each whole message. */
export function unframer<Message>(
  codec: Codec<Message>,
  onMessage: (message: Message) => void,
): (bytes: Buffer) => void {
  let pending: Buffer = Buffer.alloc(0);
  return (bytes) => {
    pending = Buffer.concat([pending, bytes]);
    while (pending.length >= LENGTH_BYTES) {
      const end = LENGTH_BYTES + pending.readUInt32BE();
      if (pending.length < end) break;
      const body = pending.subarray(LENGTH_BYTES, end);
      pending = pending.subarray(end);
      onMessage(codec.decode(body));
    }
  };
}
